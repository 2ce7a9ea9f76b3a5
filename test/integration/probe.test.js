import test from 'ava';
import { meanOf, standardErrorOf } from '#src/math/statistics.js';
import { pointWith } from '#src/paper/design.js';
import { probeBlock } from '#src/paper/probe-block.js';
import { matchesReference, POINTS } from '../study/probe-points.js';

for (const point of POINTS)
  test(`the probe matches the reference at ${JSON.stringify(point)}`, (t) => matchesReference(t, point, 6000));

test('the losses at the peak are those of an independent implementation', async (t) => {
  // From NumPy, at α = 4 and p = 0.25. Its paired errors are a fifth of those here, or less.
  const reference = { so: 0.34684, bo: 0.34255, nso: 0.33384, nbo: 0.33391, nn: 0.27177 };
  const batches = await probeBlock({
    point: pointWith({ alpha: 4, pTx: 0.25 }),
    seed: 1,
    firstTrial: 0,
    trials: 30_000,
  });
  for (const agent of ['bo', 'nso', 'nbo', 'nn']) {
    const excess = batches[agent].map((value, batch) => value - (batches.so[batch] * reference[agent]) / reference.so);
    t.true(Math.abs(meanOf(excess)) < 4 * standardErrorOf(excess), agent);
  }
});
