import fc from 'fast-check';
import { allFinite } from '../../support/expect.js';
import { torus, traced, withoutTiming } from '../../support/scenarios.js';

const share = fc.nat(10).map((tenths) => tenths / 10);
const typed = (type, parameters = {}) => fc.record({ type: fc.constant(type), ...parameters });
const kinds = fc.oneof(
  typed('csi-delay', { slots: fc.nat(300), silent: fc.boolean() }),
  typed('csi-freeze', { silent: fc.boolean() }),
  typed('csi-noise', { variance: fc.nat(5) }),
  typed('csi-quantize', { stepDb: fc.nat(30) }),
  typed('reciprocity-error', { sigmaDb: fc.nat(20) }),
  typed('beacon-loss', { probability: share, burstSlots: fc.integer({ min: 1, max: 50 }) }),
  typed('position-error', { sigma: fc.nat(3), everySlots: fc.integer({ min: 1, max: 50 }) }),
  typed('position-freeze'),
  { weight: 3, arbitrary: typed('ack-loss', { probability: share }) },
  { weight: 3, arbitrary: typed('crash') },
  typed('jammer', { x: fc.nat(6), y: fc.nat(6), power: fc.nat(100), dutyCycle: share }),
);
const region = fc.record({ x: fc.nat(6), y: fc.nat(6), radius: fc.nat(4) });
const faults = fc
  .tuple(kinds, fc.nat(250), fc.nat(120), fc.record({ fraction: share, region }, { requiredKeys: [] }))
  .map(([kind, from, length, scope]) => ({
    ...kind,
    ...scope,
    from,
    ...(length > 20 && { until: from + length - 20 }),
  }));
const flows = [
  { from: 0, to: 1, everySlots: 5 },
  { from: 0, to: 9, everySlots: 7, arrivals: 'poisson' },
];

const overrides = fc.record({
  seed: fc.nat(),
  faults: fc.array(faults, { minLength: 1, maxLength: 6 }),
  'knowledge.mode': fc.constantFrom('beacons', 'ideal', 'discovery'),
  'mobility.model': fc.constantFrom('static', 'home', 'waypoint'),
  'routing.forwarding': fc.constantFrom('opportunistic', 'queue-aware'),
  'routing.agent': fc.constantFrom('nbo', 'nn', 'so-aged', 'threshold'),
  traffic: fc.constantFrom({ model: 'saturated' }, { model: 'poisson', everySlots: 40 }, { model: 'flows', flows }),
  'traffic.lifetimeSlots': fc.constantFrom(null, 60),
  'traffic.bufferLimit': fc.constantFrom(null, 5),
});

/** Starting workers costs far more than a run, so the quick tests leave them out. */
export async function checkSchedules(t, { count, alsoOnWorkers }) {
  const property = fc.asyncProperty(overrides, fc.integer({ min: 2, max: 3 }), async (changes, workers) => {
    const fixed = {
      slots: 300,
      warmupSlots: 20,
      'routing.zoneNodes': 8,
      'traffic.buffer': 4,
      'traffic.messageBits': 2,
      'mac.pTx': 0.25,
    };
    const scenario = torus(36, { ...changes, ...fixed });
    const { result, messages } = await traced(t, scenario, { workers: 0 });
    const { generated, delivered, inNetwork, dropped } = result.messages;
    const distinct = (event) =>
      new Set(messages.filter((record) => record.event === event).map(({ message }) => message)).size;
    allFinite(t, result);
    t.is(generated, delivered + inNetwork + dropped);
    t.is(delivered, distinct('delivered'));
    t.true(inNetwork >= 0 && dropped <= distinct('dropped'));
    if (!alsoOnWorkers) return;
    t.deepEqual(withoutTiming((await traced(t, scenario, { workers })).result), withoutTiming(result));
  });
  await fc.assert(property, { seed: 1, numRuns: count });
}
