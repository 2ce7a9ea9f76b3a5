import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { meanOf, near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { pair } from '../support/links.js';
import { traced } from '../support/scenarios.js';
import { wasmAgent } from '../support/wasm-module.js';

test('a decision of 3.5 slots starts 3 slots ahead, one at a time, and the latest finished one is used', async (t) => {
  const agent = join(folderWith(t, { 'first.wasm': wasmAgent() }), 'first.wasm');
  const settings = { 'routing.agent': agent, 'knowledge.mode': 'ideal', 'mac.pTx': 0.15, slotSeconds: 0.01 };
  const { maxInstructions } = (await run(pair({ ...settings, slots: 50 }))).agents[0].cost;
  const scenario = pair({ ...settings, slots: 400, warmupSlots: 100, 'routing.clockHz': maxInstructions / 0.035 });
  const { result, decisions, transmissions } = await traced(t, scenario);
  const lags = [];
  for (const address of [0, 1]) {
    const slotsOf = (records) => records.filter(({ node }) => node === address).map(({ slot }) => slot);
    const [starts, sends] = [slotsOf(decisions), slotsOf(transmissions)];
    t.true(starts.slice(1).every((slot, index) => slot - starts[index] >= 3));
    for (const [index, slot] of [...sends.entries()].filter(([, slot]) => slot >= 100)) {
      lags.push(slot - starts.findLast((start) => start + 3 <= slot));
      if (slot - sends[index - 1] > 6) t.is(lags.at(-1), 3, 'with time to spare');
    }
  }
  near(t, result.meanDecisionLagSlots, meanOf(lags), 1e-12);
});
