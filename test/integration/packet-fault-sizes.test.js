/** The size of each fault's effect on the packet radios, against the same run without it, or a closed form. */

import { join } from 'node:path';
import test from 'ava';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { runStack } from '../support/packets.js';

/** Node 0 broadcasts once a second, from 0.5 s on. The others log each RSSI, and the time. */
const beacons = (node) => {
  const { isRaw = false, gapSeconds = 1 } = node.options;
  const read = ({ rssiDbm }) => node.log(JSON.stringify([Math.floor(node.nowUs() / 1e6 / gapSeconds), rssiDbm]));
  return {
    onStart: () => (node.address === 0 ? node.setTimer(0, 5e5 * gapSeconds) : node.setRadio({ isRaw })),
    onTimer() {
      node.send(-1, new Uint8Array(20));
      node.setTimer(0, 1e6 * gapSeconds);
    },
    onFrame: read,
    onRawFrame: read,
  };
};

const PAIR = [
  [0, 0],
  [2, 0],
];
const RADIOS = { ieee802154: { at1mDbm: -46.7 }, lora: { at1mDbm: -18.2 } };
const FADING = { model: 'gauss-markov', coherenceSeconds: 0.5 };
const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rmsOf = (values) => Math.sqrt(meanOf(values.map((value) => value ** 2)));

/** Readings by their frame's number, with fading and shadowing, while node 1 walks from 2 m to 6 m in 400 s. */
async function walk(t, model, faults, overrides = {}) {
  const file = join(folderWith(t, { 'walk.movements': '0 0 0 400 0 0\n0 2 0 400 6 0\n' }), 'walk.movements');
  const { logs } = await runStack(t, beacons, PAIR, {
    seconds: 300,
    topology: { file, area: 100 },
    radio: { model, cca: 'off' },
    'channel.fading': FADING,
    'channel.shadowing': { sigmaDb: 8, decorrelationDistance: 2 },
    faults,
    ...overrides,
  });
  return new Map(logs[1]);
}

/** What a fault adds to each reading. */
async function errorsOf(t, model, fault, overrides) {
  const [truth, read] = [await walk(t, model, [], overrides), await walk(t, model, [fault], overrides)];
  t.deepEqual([...read.keys()], [...truth.keys()]);
  t.true(read.size > 290);
  return [...read].map(([frame, dbm]) => dbm - truth.get(frame));
}

for (const [model, { at1mDbm }] of Object.entries(RADIOS)) {
  test(`on ${model}, csi-delay gives the whole power of the earlier time`, async (t) => {
    // The gap is a whole number of slots on both radios, and 80 gaps are whole steps of motion.
    const gap = { 'routing.options.gapSeconds': 1.024 };
    const truth = await walk(t, model, [], gap);
    const late = await walk(t, model, [{ type: 'csi-delay', seconds: 81.92, fromSeconds: 102.4 }], gap);
    const misses = [...late].flatMap(([frame, dbm]) => dbm - truth.get(frame < 100 ? frame : frame - 80) || 0);
    t.true(late.size > 290);
    t.true(rmsOf(misses) < 1e-4);
  });

  for (const isRaw of [false, true]) {
    test(`on ${model}, csi-freeze lets no later truth through to ${isRaw ? 'a raw radio' : 'the MAC'}`, async (t) => {
      const options = { seconds: 30, 'routing.options.isRaw': isRaw };
      const freeze = { type: 'csi-freeze', fromSeconds: 10 };
      const frozen = [...(await walk(t, model, [freeze], options)).values()];
      t.is(new Set(frozen.slice(0, 10)).size, 10);
      t.deepEqual(frozen.slice(10), Array(20).fill(frozen[9]));

      const faults = [freeze, { type: 'crash', nodes: [1], fromSeconds: 19, untilSeconds: 20 }];
      const afterRestart = [...(await walk(t, model, faults, options))].filter(([frame]) => frame < 10);
      const pathLossAloneDbm = at1mDbm - 30 * Math.log10(2 + 0.01 * 20.5);
      t.is(afterRestart.length, 10);
      for (const [, dbm] of afterRestart) near(t, dbm, pathLossAloneDbm, 0.01);
    });
  }

  test(`on ${model}, csi-noise has the same effect in dB whatever the shadow`, async (t) => {
    const fault = { type: 'csi-noise', variance: 0.1 };
    const shadowed = await errorsOf(t, model, fault);
    const plain = await errorsOf(t, model, fault, { 'channel.shadowing': null });
    t.true(rmsOf(shadowed.map((errorDb, index) => errorDb - plain[index])) < 1e-3);
    // Rayleigh readings with c² = 0.91 differ by 3.47 dB. The errors' kurtosis of 9 makes the standard error 0.28 dB.
    near(t, rmsOf(shadowed), 3.47, 0.85);
  });

  test(`on ${model}, rssi-noise adds a fresh normal error`, async (t) => {
    const errors = await errorsOf(t, model, { type: 'rssi-noise', sigmaDb: 2 });
    const standardError = 2 / Math.sqrt(errors.length);
    near(t, meanOf(errors), 0, 4 * standardError);
    near(t, rmsOf(errors), 2, (4 * standardError) / Math.SQRT2);
    near(t, meanOf(errors.slice(1).map((error, index) => error * errors[index])), 0, 8 * standardError);
  });

  test(`on ${model}, csi-quantize errs uniformly within a step, and reciprocity-error by a constant`, async (t) => {
    const errors = await errorsOf(t, model, { type: 'csi-quantize', stepDb: 4 });
    t.true(errors.every((errorDb) => Math.abs(errorDb) <= 2));
    near(t, rmsOf(errors), 4 / Math.sqrt(12), 0.12);
    const offsets = await errorsOf(t, model, { type: 'reciprocity-error', sigmaDb: 3 });
    t.true(Math.abs(offsets[0]) > 1e-3 && offsets.every((offsetDb) => Math.abs(offsetDb - offsets[0]) < 1e-6));
  });

  test(`on ${model}, beacon-loss takes its share, and a jammer that of its bursts`, async (t) => {
    const jammer = { type: 'jammer', x: 4, y: 0, power: 1e9, dutyCycle: 0.3, burstSeconds: 1 };
    for (const fault of [{ type: 'beacon-loss', probability: 0.3 }, jammer])
      near(t, (await walk(t, model, [fault])).size / 300, 0.7, 4 * Math.sqrt(0.21 / 300));
  });
}

const heardUnder = async (t, radio, jammer, overrides) => {
  const faults = [{ type: 'jammer', x: 2, y: 2, ...jammer }];
  const { logs, mac } = await runStack(t, beacons, PAIR, { radio: { cca: 'off', ...radio }, faults, ...overrides });
  return logs[1].length / mac.sent;
};

test("a jammer's default burst is the longest frame, which another frame meets with the chance d (B + T)/B", async (t) => {
  const [burstSeconds, frameSeconds] = [0.3996, 0.0617];
  const overrides = { seconds: 930, 'routing.options.gapSeconds': 0.93 };
  const share = await heardUnder(t, { model: 'lora' }, { power: 1e3, dutyCycle: 0.1 }, overrides);
  near(t, 1 - share, (0.1 * (burstSeconds + frameSeconds)) / burstSeconds, 4 * Math.sqrt(0.1 / 1000));
});

test("a jammer's link fades as slowly as any other: of two equal Rayleigh links, P(S > θJ) = 1/(1 + θ)", async (t) => {
  const fading = { model: 'gauss-markov', coherenceSeconds: 10 };
  const overrides = { seconds: 12_000, 'routing.options.gapSeconds': 20, 'channel.fading': fading };
  near(t, await heardUnder(t, { model: 'lora' }, {}, overrides), 1 / (1 + 0.178), 4 * Math.sqrt(0.13 / 600));
});

test('a jammer with channels jams only those', async (t) => {
  const shareWith = (channels) =>
    heardUnder(t, { model: 'ieee802154', channel: 15 }, { power: 1e3, channels }, { seconds: 5 });
  t.deepEqual([await shareWith([14, 15]), await shareWith([14, 16])], [0, 1]);
  await t.throwsAsync(shareWith([5]), { message: /channels.0: this radio has no channel 5/ });
});
