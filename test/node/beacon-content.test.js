import test from 'ava';
import { createEmulation } from 'wanet';
import { pair } from '../support/links.js';
import { traced } from '../support/scenarios.js';

for (const mode of ['beacons', 'ideal']) {
  test(`with ${mode} knowledge a neighbour's load is what it held when it last spoke`, async (t) => {
    // Nothing is ever decoded, so node 1 holds one more message every ten slots.
    const traffic = { model: 'flows', messageBits: 1e6, flows: [{ from: 1, to: 0, everySlots: 10 }] };
    const { decisions, transmissions } = await traced(t, pair({ 'knowledge.mode': mode, slots: 100, traffic }));
    const isHeard = ({ node, slot }) =>
      node === 1 && (mode === 'ideal' || !decisions.some((own) => own.node === 0 && own.slot === slot));
    const spoken = transmissions.filter(isHeard);
    for (const { slot, belief } of decisions.filter(({ node, slot }) => node === 0 && slot > spoken[0].slot))
      t.deepEqual(belief.load, [1 + Math.floor(spoken.findLast((frame) => frame.slot < slot).slot / 10)]);
  });
}

test('a neighbour that was heard and never measured has the mean gain, worth nothing', async (t) => {
  const { decisions } = await traced(t, pair({ slots: 40, faults: [{ type: 'csi-freeze' }] }));
  t.like(decisions.at(-1).belief, { gain: [1], correlation: [0] });
});

test('a crash empties the table', async (t) => {
  const emulation = await createEmulation(
    pair({ slots: 50, faults: [{ type: 'crash', nodes: [0], from: 30, until: 40 }] }),
  );
  t.teardown(() => emulation.close());
  const counts = [];
  for (const slots of [30, 10]) {
    await emulation.step(slots);
    counts.push((await emulation.knowledgeOf('0')).neighbours.length);
  }
  t.deepEqual(counts, [1, 0]);
});
