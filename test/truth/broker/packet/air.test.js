/** Who receives what. The senders use the raw radio, so every frame starts when the test says. */

import test from 'ava';
import { bitErrorRate } from '#src/radios/phys/oqpsk.js';
import { near, SIGMAS } from '../../../support/expect.js';
import { distanceForSnr, runLoad, runStack } from '../../../support/packets.js';

/** `options.plans[address]` is [offsetUs, bytes]: a raw frame every `periodUs`. Others log whose frames they get. */
const script = (node) => {
  const plan = node.options.plans[node.address];
  node.setRadio({ isRaw: true, isOn: !plan });
  return {
    onStart: () => plan && node.setTimer(0, plan[0]),
    onTimer() {
      node.sendRaw(new Uint8Array(plan[1]).fill(node.address));
      node.setTimer(0, node.options.periodUs);
    },
    onRawFrame: ({ bytes, rssiDbm, snrDb }) =>
      node.log(JSON.stringify({ from: bytes[0], rssiDbm, snrDb, us: node.nowUs() })),
  };
};

/** The listener is at the origin, and each sender at the distance that gives its SNR. */
async function listen(t, senders, { frames = 1, periodUs = 8000, distanceOf = distanceForSnr, ...overrides } = {}) {
  const points = [[0, 0], ...senders.map(({ snrDb }, index) => [distanceOf(snrDb) * (-1) ** index, 0])];
  const plans = [null, ...senders.map(({ atUs = 0, bytes = 48 }) => [atUs, bytes])];
  const settings = { 'routing.options': { plans, periodUs }, seconds: (frames * periodUs) / 1e6, ...overrides };
  const { logs, perNode } = await runStack(t, script, points, settings);
  return { heard: logs[0], from: logs[0].map(({ from }) => from), lost: perNode[0].lost };
}

const shareIs = (t, count, trials, chance, label) =>
  near(t, count / trials, chance, SIGMAS * Math.sqrt((chance * (1 - chance)) / trials), label);
const ratio = (decibels) => 10 ** (decibels / 10);
const survival = (sinr, bytes) => (1 - bitErrorRate(sinr)) ** (8 * bytes);

test('a frame comes after the turnaround and its airtime, with its power', async (t) => {
  const [frame] = (await listen(t, [{ snrDb: 20, atUs: 160 }])).heard;
  t.is(frame.us, 160 + 16 * (12 + 2 * (48 + 2 + 6)));
  near(t, frame.snrDb, 20, 1e-9);
  near(t, frame.rssiDbm, -86.99, 1e-9);
});

test('a lone frame survives with the product of 1 − BER over its bits, the six leading bytes included', async (t) => {
  const { heard, lost } = await listen(t, [{ snrDb: -2, bytes: 4 }], { frames: 3000 });
  shareIs(t, heard.length, 3000, survival(ratio(-2), 12));
  t.like(lost, { tooWeak: 3000 - heard.length, collided: 0 });
});

test('each bit counts at the SINR of its own slot, and interference adds up', async (t) => {
  // Of the first frame's 56 bytes, 10 meet one interferer and the next 10 meet two.
  const senders = [{ snrDb: 30 }, { snrDb: 28.5, atUs: 320, bytes: 12 }, { snrDb: 28.5, atUs: 640, bytes: 2 }];
  const { from, lost } = await listen(t, senders, { frames: 2000 });
  const sinrWith = (count) => ratio(30) / (1 + count * ratio(28.5));
  shareIs(t, from.length, 2000, survival(sinrWith(1), 10) * survival(sinrWith(2), 10));
  t.like(lost, { collided: 2000 - from.length, receiverBusy: 4000, tooWeak: 0 });
});

test('a radio stays locked to a weak frame, and misses a strong one that starts later', async (t) => {
  const { from, lost } = await listen(t, [{ snrDb: 10 }, { snrDb: 40, atUs: 16 }]);
  t.deepEqual(from, []);
  t.like(lost, { collided: 1, receiverBusy: 1 });
  t.deepEqual((await listen(t, [{ snrDb: 10 }, { snrDb: 40 }])).from, [2], 'of two that start together, the stronger');
});

test('it locks from −5 dB, and from its sensitivity', async (t) => {
  const later = { snrDb: 30, atUs: 160 };
  t.deepEqual((await listen(t, [{ snrDb: -4.9 }, later])).from, []);
  t.deepEqual((await listen(t, [{ snrDb: -5.1 }, later])).from, [2]);
  t.deepEqual((await listen(t, [{ snrDb: 10 }], { 'radio.sensitivityDbm': -97.1 })).from, [1]);
  t.deepEqual((await listen(t, [{ snrDb: 10 }], { 'radio.sensitivityDbm': -96.9 })).from, []);
});

test('under Rayleigh fading a frame keeps the gain of its start', async (t) => {
  const overrides = { frames: 2000, 'channel.fading.model': 'iid', 'radio.sensitivityDbm': -86.99 };
  shareIs(t, (await listen(t, [{ snrDb: 20 }], overrides)).heard.length, 2000, Math.exp(-1));
});

const LORA = {
  'radio.model': 'lora',
  'channel.linkBudget': { txPowerDbm: 0, lossAt1mDb: 46.7, noiseFloorDbm: -106.99 },
  periodUs: 4e6,
};

test('a LoRa frame needs the SNR of its spreading factor', async (t) => {
  for (const [spreadingFactor, limitDb] of [
    [7, -7.5],
    [9, -12.5],
    [12, -20],
  ]) {
    const fromAt = async (snrDb) =>
      (await listen(t, [{ snrDb }], { ...LORA, 'radio.spreadingFactor': spreadingFactor })).from;
    t.deepEqual([await fromAt(limitDb + 0.05), await fromAt(limitDb - 0.05)], [[1], []]);
  }
});

test('a LoRa frame captures the receiver if it stays 6 dB above the others', async (t) => {
  const fromWith = async (snrDb) => (await listen(t, [{ snrDb: 20 }, { snrDb, atUs: 90_000 }], LORA)).from;
  t.deepEqual([await fromWith(13.95), await fromWith(14.05)], [[1], []]);
});

test('without carrier sense, a load of G LoRa frames delivers G e^(−2G)', async (t) => {
  const [senders, airtimeSeconds, frames] = [100, 0.056576, 3000];
  for (const load of [0.25, 1]) {
    const ring = Array.from({ length: senders }, (_, at) => [
      50 * Math.cos(at),
      50 * Math.sin(at),
      0,
      (senders * airtimeSeconds) / load,
    ]);
    const settings = { radio: { model: 'lora', cca: 'off', queueFrames: 100 }, 'routing.options.payloadBytes': 16 };
    const { mac, channelUse } = await runLoad(t, [[0, 0, -2, 0], ...ring], {
      ...settings,
      seconds: (frames * airtimeSeconds) / load,
    });
    near(t, channelUse.load, load, (SIGMAS * load) / Math.sqrt(frames));
    // A sender does not collide with itself. Frames are lost in pairs, which doubles the variance.
    const chance = Math.exp((-2 * channelUse.load * (senders - 1)) / senders);
    near(t, mac.received / mac.sent, chance, SIGMAS * Math.sqrt((2 * chance * (1 - chance)) / frames));
  }
});

test('a jammer spoils receptions slot by slot', async (t) => {
  // On in 1% of the slots, and then so strong that each of the slot's 4 bits is a coin toss. In the first slot it prevents the lock.
  const faults = [{ type: 'jammer', x: 0, y: 1, power: 1e6, dutyCycle: 0.01, burstSlots: 1 }];
  const { heard } = await listen(t, [{ snrDb: 30, bytes: 17 }], { frames: 1500, faults });
  shareIs(t, heard.length, 1500, 0.99 * (0.99 + 0.01 / 16) ** 49);
});

test('a crash cuts a frame short', async (t) => {
  const faults = [{ type: 'crash', nodes: [1], fromSeconds: 0.001 }];
  const { from, lost } = await listen(t, [{ snrDb: 30 }], { faults });
  t.deepEqual([from, lost.fault], [[], 1]);
});

test('LoRa measures its SNR, so that has no floor', async (t) => {
  const settings = { 'radio.model': 'lora', 'radio.rssi': { floorDbm: -100, stepDb: 1 }, periodUs: 200_000 };
  // 13 dBm, less 31.2 dB and 30 dB a decade, over a noise floor of −117 dBm.
  t.like((await listen(t, [{}], { ...settings, distanceOf: () => 1000 })).heard[0], { rssiDbm: -100, snrDb: 9 });
});

test("a chip's register has a step, a floor and a lasting offset", async (t) => {
  const read = async (rssi) => (await listen(t, [{ snrDb: 20.4 }], { 'radio.rssi': rssi })).heard[0];
  t.like(await read({ stepDb: 3 }), { rssiDbm: -87, snrDb: 21 });
  t.like(await read({ floorDbm: -80, stepDb: 1 }), { rssiDbm: -80, snrDb: 27 });
  t.like(await read({ floorDbm: -80, stepDb: 1, offsetsDb: { 0: 4 } }), { rssiDbm: -80, snrDb: 23 });
  const offset = await read({ offsetsDb: { 0: 4 } });
  near(t, offset.rssiDbm, -82.59, 1e-9);
  near(t, offset.snrDb, 20.4, 1e-9);
});
