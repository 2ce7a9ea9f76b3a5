/** Faults that begin or end while a frame is on the air. Times are in slots. */

import test from 'ava';
import { near, SIGMAS } from '../../../support/expect.js';
import { distanceForSnr } from '../../../support/packets.js';
import { RAW, runScripts } from '../../../support/scripted.js';
import { chanceAt } from '../../../support/surveys.js';

const NOISE_DBM = -106.99;
const [LORA_SLOT_US, LORA_NOISE_DBM] = [256, -117];
const sendersOf = ({ seen }) => seen(0, 'raw').map(({ bytes }) => bytes[0]);
const crash = (node, from) => ({ faults: [{ type: 'crash', nodes: [node], from }] });
const snrAfter = (interferenceDb) => 10 * Math.log10(1 + 10 ** (interferenceDb / 10));

/** One metre from node 0, where it is this far above the noise. */
const jammer = (overNoiseDb, keys, referenceOverNoiseDb = -46.7 - NOISE_DBM) => ({
  type: 'jammer',
  x: 0,
  y: 1,
  power: 10 ** ((overNoiseDb - referenceOverNoiseDb) / 10),
  ...keys,
});

test('a sender that crashes as it turns around sends nothing, and one that crashes as its frame ends has sent it', async (t) => {
  const sentWith = (slot) =>
    runScripts(
      t,
      [
        [0, 0],
        [10, 0],
      ],
      [[RAW], [RAW, [0, 'raw', 10]]],
      crash(1, slot),
    );
  t.like((await sentWith(12)).frames.broadcast, { sent: 0, received: 0 });
  for (const slot of [13, 47])
    t.like((await sentWith(slot)).frames.broadcast, { sent: 1, received: 0, lost: { fault: 1 } });
  t.like((await sentWith(48)).frames.broadcast, { sent: 1, received: 1 });
});

test('a cut frame leaves the air at once, but holds its listener until its planned end', async (t) => {
  // Node 1's frame would last until slot 228, and node 2's until 428.
  const points = [
    [0, 0],
    [distanceForSnr(30), 0],
    [0, distanceForSnr(0)],
  ];
  const reads = [99, 101, 227, 229, 429].map((slot) => [16 * slot, 'read']);
  const { seen } = await runScripts(
    t,
    points,
    [
      [RAW, ...reads],
      [RAW, [0, 'raw', 100]],
      [RAW, [16 * 200, 'raw', 100]],
    ],
    crash(1, 100),
  );
  t.deepEqual(
    seen(0, 'read').map(({ isReceiving }) => isReceiving),
    [true, true, true, false, false],
  );
  for (const [index, overNoiseDb] of [snrAfter(30), 0, snrAfter(0), snrAfter(0), 0].entries())
    near(t, seen(0, 'read')[index].dbm, NOISE_DBM + overNoiseDb, 1e-9, `read ${index}`);
});

test('a jammer counts against a lock as noise does', async (t) => {
  const hearsLater = async (snrDb) => {
    const points = [
      [0, 0],
      [distanceForSnr(snrDb), 0],
      [distanceForSnr(55), 0],
    ];
    const scripts = [[RAW], [RAW, [0, 'raw', 48]], [RAW, [320, 'raw', 10]]];
    return sendersOf(await runScripts(t, points, scripts, { faults: [jammer(20)] })).includes(2);
  };
  t.false(await hearsLater(snrAfter(20) - 4.99));
  t.true(await hearsLater(snrAfter(20) - 5.01));
});

test('a jammer that is on for part of a frame costs just those bits', async (t) => {
  // The listeners stand in a ring around the sender and the jammer, which is on for 12 of the frame's 58 bytes.
  const [count, radius] = [400, distanceForSnr(30)];
  const ring = Array.from({ length: count }, (_, node) => [Math.cos, Math.sin].map((axis) => radius * axis(node)));
  const faults = [{ type: 'jammer', x: 0, y: 0, power: 10 ** 0.2, from: 50, until: 74 }];
  const { frames } = await runScripts(t, [[0, 0], ...ring], [[RAW, [0, 'raw', 50]]], { faults });
  const chance = chanceAt(30 - snrAfter(32), 12 - 6);
  near(t, frames.broadcast.received / count, chance, SIGMAS * Math.sqrt((chance * (1 - chance)) / count));
  t.is(frames.broadcast.lost.collided, count - frames.broadcast.received);
});

test('on LoRa a jammer is noise, which a frame may lie 7.5 dB below, and one slot of it is enough', async (t) => {
  const referenceDb = 13 - 31.2 - LORA_NOISE_DBM;
  const isHeard = async (snrDb, from) => {
    const points = [
      [0, 0],
      [10 ** ((referenceDb - snrDb) / 30), 0],
    ];
    const faults = [jammer(20, { from, until: from + 1 }, referenceDb)];
    const overrides = { radio: { model: 'lora' }, faults, seconds: (200 * LORA_SLOT_US) / 1e6 };
    return sendersOf(await runScripts(t, points, [[RAW], [RAW, [0, 'raw', 10]]], overrides)).length === 1;
  };
  const leastDb = snrAfter(20) - 7.5;
  // The frame is on the air in the slots 4 to 164. Its first three symbols, of 4 slots each, are not needed.
  t.true(await isHeard(leastDb + 0.01, 80));
  for (const slot of [16, 80, 164]) t.false(await isHeard(leastDb - 0.01, slot), `slot ${slot}`);
  for (const slot of [15, 165]) t.true(await isHeard(leastDb - 0.01, slot), `slot ${slot}`);
});
