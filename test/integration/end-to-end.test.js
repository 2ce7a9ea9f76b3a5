/** The paper's end-to-end experiment at full length: it needs no system package, but takes minutes. */

import { join } from 'node:path';
import test from 'ava';
import { compare, loadScenario } from 'wanet';
import { ROOT } from '../support/cli.js';

test('over 300,000 slots eeR is 0.75 to 1.1 of ADORP, nbo beats nn, and every message is accounted for', async (t) => {
  const results = await compare(loadScenario(join(ROOT, 'topologies/paper-end-to-end.yaml')), ['nbo', 'nn']);
  for (const [agent, { eer, adorp, messages, slots }] of Object.entries(results)) {
    const share = eer / adorp.mean;
    t.log(`${agent}: eeR ${eer.toFixed(4)}, ADORP ${adorp.mean.toFixed(4)}, ratio ${share.toFixed(3)}`);
    t.is(slots, 300_000);
    t.true(share >= 0.75 && share <= 1.1);
    t.is(messages.generated, messages.delivered + messages.inNetwork);
  }
  t.true(results.nbo.eer > results.nn.eer);
});
