import test from 'ava';
import fc from 'fast-check';
import { Place } from '#src/files/input/place.js';
import { drawSchedule } from '#src/study/hunt/draw.js';
import { faultOf, readKind } from '#src/study/hunt/kinds.js';
import { allows, drawValue, rounderValues, smallerValues } from '#src/study/hunt/knobs.js';
import { shrink } from '#src/study/hunt/shrink.js';

const SCENARIO = { seed: 1, warmupSlots: 10_000, slots: 100_000, seconds: 100, slotSeconds: 0.001 };
const NETWORKS = [{ seed: 1, ids: Array.from({ length: 40 }, (_, id) => `n${id}`) }];
const kinds = [
  { type: 'crash', nodes: { pick: { min: 1, max: 30 } }, lastsSeconds: { min: 0.1, max: 60 } },
  { type: 'rssi-noise', sigmaDb: { min: 0, max: 30 } },
].map((keys) => readKind(keys, new Place(() => 'test'), SCENARIO));
const drawn = (run) => drawSchedule({ kinds, maxFaults: 5, scenario: SCENARIO }, NETWORKS, run);

test('a value that is drawn, made smaller or made rounder stays in its range', (t) => {
  const number = fc.integer({ min: -1e6, max: 1e6 });
  const share = fc.double({ min: 1e-9, max: 1 - 1e-9, noNaN: true });
  const property = fc.property(number, number, fc.constantFrom(1, 7, 1000), share, (a, b, scale, share) => {
    const [min, max] = [Math.min(a, b) / scale, Math.max(a, b) / scale];
    const knob = { min, max, role: 'strength', isWhole: scale === 1, least: 0 };
    const value = drawValue(knob, share);
    const smaller = min < 0 ? [] : smallerValues(knob, value);
    return [value, ...smaller, ...rounderValues(knob, value)].every(
      (one) => allows(knob, one) && one >= min && one <= max,
    );
  });
  t.notThrows(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});

test('drawn lengths are even over their orders of magnitude, and end within three quarters of the run', (t) => {
  const crashes = Array.from({ length: 400 }, (_, run) => drawn(run).drafts.map(faultOf))
    .flat()
    .filter(({ type }) => type === 'crash');
  t.true(crashes.every(({ fromSeconds, untilSeconds }) => fromSeconds >= 10 && untilSeconds <= 85 + 1e-9));
  const share =
    crashes.filter((one) => one.untilSeconds - one.fromSeconds < Math.sqrt(0.1 * 60)).length / crashes.length;
  t.true(Math.abs(share - 0.5) < 4 * Math.sqrt(0.25 / crashes.length));
});

test('any schedule that needs two of its faults is shrunk to those, on one node each, at the next round values', async (t) => {
  const has = (faults, isEnough, id) => faults.some((one) => isEnough(one) && (one.nodes?.includes(id) ?? true));
  const fails = ({ drafts }) =>
    has(drafts.map(faultOf), (one) => one.type === 'crash' && one.untilSeconds - one.fromSeconds > 2, 'n7') &&
    has(drafts.map(faultOf), (one) => one.sigmaDb > 0.5, 'n33');
  const finds = Array.from({ length: 60 }, (_, run) => drawn(run)).filter(fails);
  t.true(finds.length >= 5);
  for (const find of finds) {
    const { drafts } = await shrink(find, async (candidates) => candidates.find(fails));
    const [crash, noise] = ['crash', 'rssi-noise'].map((type) => drafts.find(({ keys }) => keys.type === type).keys);
    t.deepEqual([drafts.length, crash.nodes, noise.nodes, noise.lastsSeconds], [2, ['n7'], ['n33'], 1]);
    t.true([3, 4, 5].includes(crash.lastsSeconds) && noise.sigmaDb <= 1);
  }
});
