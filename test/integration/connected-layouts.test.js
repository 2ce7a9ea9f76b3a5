import test from 'ava';
import fc from 'fast-check';
import { run } from 'wanet';
import { RandomStream } from '#src/math/random.js';
import { listed } from '../support/scenarios.js';

const LOST_ACKS = { faults: [{ type: 'ack-loss', probability: 0.3 }] };

/** Each node lies within reach of an earlier one, so the layout is connected, and full of dead ends. */
function grownLayout(key) {
  const stream = new RandomStream(key);
  const points = [[0, 0]];
  while (points.length < 40) {
    const [x, y] = points[Math.max(0, points.length - 1 - Math.floor(3 * stream.uniform()))];
    const [step, angle] = [stream.uniform() < 0.1 ? 0 : 0.6 + 0.4 * stream.uniform(), 2 * Math.PI * stream.uniform()];
    points.push([x + step * Math.cos(angle), y + step * Math.sin(angle)]);
  }
  return points;
}

test('on any connected layout every message arrives, though acknowledgements are lost', async (t) => {
  const property = fc.asyncProperty(fc.nat(), fc.integer({ min: 1, max: 39 }), async (seed, other) => {
    const flows = [
      { from: 0, to: other },
      { from: 39, to: other - 1 },
    ].map((ends) => ({ ...ends, everySlots: 300, count: 3 }));
    const traffic = { model: 'flows', flows, messageBits: 5 };
    const scenario = listed(grownLayout(seed), {
      seed,
      slots: 7000,
      warmupSlots: 500,
      traffic,
      'routing.zoneRadius': 1.05,
      'mac.pTx': 0.1,
      ...LOST_ACKS,
    });
    t.like((await run(scenario)).messages, { generated: 6, delivered: 6 });
  });
  await fc.assert(property, { seed: 1, numRuns: 12 });
});
