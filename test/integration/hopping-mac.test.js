/** The shipped MAC that hops, against its own arithmetic. Needs clang. */

import { join } from 'node:path';
import test from 'ava';
import { loadScenario, readTrace, run } from 'wanet';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const FILE = join(ROOT, 'topologies/firmware-hopping.yaml');
const [SLOT_SECONDS, CYCLE_SLOTS, SYMBOL_SECONDS] = [0.01, 11, 16e-6];
const DRIFT = { type: 'clock-drift', ppm: 40 };
const JAMMER = { type: 'jammer', x: 0, y: 1, channels: [11, 12, 13, 14] };

const runPair = (overrides, options) =>
  run(
    loadScenario(FILE, {
      seconds: 100,
      warmupSeconds: 60,
      topology: { nodes: ['sink', 'sensor'].map((id, place) => ({ id, x: 30 * place, y: 0 })) },
      traffic: { to: 'sink', everySeconds: 1, drainSeconds: 5 },
      faults: [DRIFT],
      ...overrides,
    }),
    { workers: 0, onLog() {}, ...options },
  );

test.serial('the shipped scenario delivers every message in four hops', async (t) => {
  const { deliveryRatio, routes } = await run(loadScenario(FILE, { seconds: 60 }), { workers: 0, onLog() {} });
  t.is(deliveryRatio, 1);
  t.is(routes.length, 4);
});

test.serial("frames keep the sink's slots and take all channels, and a radio is on only in its windows", async (t) => {
  const file = join(folderWith(t), 'trace');
  const { deliveryRatio, perNode } = await runPair({ faults: [{ ...DRIFT, nodes: ['sensor'] }] }, { trace: { file } });
  t.is(deliveryRatio, 1);
  const frames = [...readTrace(file).records()].filter(({ type, byteCount }) => type === 'frame' && byteCount > 5);
  for (const { slot, tuning } of frames) {
    const slots = (slot * SYMBOL_SECONDS - 0.0012) / SLOT_SECONDS;
    // 40 ppm of 5 s without a beacon.
    t.true(Math.abs(slots - Math.round(slots)) * SLOT_SECONDS < 200e-6, `${slots}`);
    t.is(tuning.channel, 11 + ((7 * Math.round(slots)) % 16));
  }
  t.is(new Set(frames.map(({ tuning }) => tuning.channel)).size, 16);
  // Its own window of 2.4 ms, and the beacons' where it sends none. One that comes ends 1.9 ms into the slot.
  const { listening } = perNode[1].seconds;
  const expected =
    (100 / (CYCLE_SLOTS * SLOT_SECONDS)) * (0.0024 + 0.75 * (0.75 * 0.0024 + 0.25 * 0.0019) + 0.25 * 192e-6);
  const forMessages = perNode[1].generated * (2 * 192e-6 + 11 * 32e-6);
  // Whether it sends a beacon has a standard error of 0.03 s in all.
  t.true(Math.abs(listening - expected - forMessages) < 0.12, `${listening} s, not ${expected + forMessages} s`);
});

test.serial('a jammer on four channels costs a quarter of the attempts, and without hopping all', async (t) => {
  const hopping = await runPair({ faults: [DRIFT, JAMMER] });
  const { sent, received } = hopping.frames.unicast;
  t.is(hopping.deliveryRatio, 1);
  t.true(Math.abs(received / sent - 0.75) < 4 * Math.sqrt((0.75 * 0.25) / sent), `${received} of ${sent}`);
  t.is((await runPair({ faults: [DRIFT, JAMMER], 'routing.options.isHopping': false })).deliveryRatio, 0);
});

test.serial('a node that does not keep time drifts out of the window, and has to join again', async (t) => {
  const joinsOf = async (overrides) =>
    (await runPair({ 'routing.options.isHopping': false, ...overrides })).reported.joins.max;
  const faults = [{ type: 'clock-drift', ppm: 200 }];
  t.is(await joinsOf({ faults }), 1);
  t.is(await joinsOf({ faults: [], 'routing.options.keepsTime': false }), 1);
  t.true((await joinsOf({ faults, 'routing.options.keepsTime': false })) > 1);
});
