/** The figures of one small run in which every frame is known. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { direct, runStack, SLOT_SECONDS } from '../../support/packets.js';
import { runScripts } from '../../support/scripted.js';

const POINTS = [
  [0, 0],
  [10, 0],
  [0, 10],
  [5000, 0],
];
const NO_LOSS = { tooWeak: 0, collided: 0, receiverBusy: 0, deaf: 0, fault: 0 };

/** Node 2 beacons every 0.16 s, from 0.08 s on. Node 0 holds message k for k × 8 ms. */
const busy = (node) => {
  const waiting = [];
  return {
    onStart: () => node.address === 2 && node.setTimer(-1, 80_000),
    onMessage: (message) =>
      node.setTimer(waiting.length, node.address === 0 ? 8000 * waiting.length : 0) ?? waiting.push(message),
    onTimer(id) {
      if (id >= 0) return node.send(waiting[id].destination, waiting[id].bytes);
      node.send(-1, new Uint8Array(9));
      node.setTimer(-1, 160_000);
    },
    onFrame: ({ to, bytes }) => to >= 0 && node.deliver(bytes),
  };
};

/**
 * The warm-up ends at 0.32 s and the run at 0.96 s. Node 0 has messages for node 1 at 0, 0.16 and so on to 0.64 s. Node 1
 * has one at 0.416 s for node 3, which is out of reach.
 */
const runBusy = (t, options) =>
  runStack(
    t,
    busy,
    POINTS,
    {
      warmupSeconds: 0.32,
      seconds: 0.64,
      'measure.windowSlots': 15_000,
      radio: { model: 'ieee802154', cca: 'off', supplyVolts: 2, sendingMilliamps: 30, listeningMilliamps: 10 },
      traffic: {
        model: 'flows',
        flows: [
          { from: 0, to: 1, everySeconds: 0.16, count: 5, startSeconds: 0 },
          { from: 1, to: 3, everySeconds: 1, count: 1, startSeconds: 0.416 },
        ],
      },
    },
    options,
  );

/** In symbols: frames of 43, 20 and 5 bytes. */
const [DATA, BEACON, ACK] = [98, 52, 22];

function figuresAre(t, figures, expected) {
  for (const [name, value] of Object.entries(expected)) near(t, figures[name], value, 1e-9, name);
}

test('frames and their overhead count only after the warm-up, and acknowledgements apart', async (t) => {
  const { mac, frames, overhead, transmissions } = await runBusy(t);
  t.deepEqual(mac, { sent: 3 + 4 + 4, succeeded: 3 + 4, noAck: 1, channelBusy: 0, received: 3 + 8, queueFull: 0 });
  t.deepEqual(frames, {
    unicast: { sent: 7, received: 3, lost: { ...NO_LOSS, tooWeak: 4 }, onAir: 0 },
    acks: { sent: 3, received: 3, lost: NO_LOSS, onAir: 0 },
    broadcast: { sent: 4, received: 8, lost: NO_LOSS },
  });
  t.like(overhead, {
    controlFrames: 4,
    controlBytes: 80,
    controlShare: 80 / (80 + 7 * 43),
    framesPerDelivery: 11 / 3,
  });
  // A byte takes 32 µs, and every frame has 6 of the PHY's.
  const airtimeSeconds = 32e-6 * (80 + 7 * 43 + 3 * 5 + 14 * 6);
  t.true(Math.abs(overhead.airtimePerDeliverySeconds - airtimeSeconds / 3) < 1e-12);
  t.deepEqual(transmissions, { sent: 11, withRelay: 7, received: 3, beaconsHeard: 8 });
});

test('the use of the channel and the energy follow from the airtime of those frames', async (t) => {
  const { channelUse, energy, seconds } = await runBusy(t);
  const [slots, sending] = [40_000, 7 * DATA + 4 * BEACON + 3 * ACK];
  near(t, seconds, 0.64, 1e-12);
  figuresAre(t, channelUse, {
    load: sending / slots,
    meanDutyCycle: sending / slots / 4,
    maxDutyCycle: (4 * DATA + 3 * ACK) / slots,
  });
  const millijoules = {
    sending: 60 * sending * SLOT_SECONDS,
    listening: 20 * (4 * slots - sending) * SLOT_SECONDS,
    asleep: 0,
  };
  const total = millijoules.sending + millijoules.listening;
  figuresAre(t, energy.millijoules, millijoules);
  figuresAre(t, energy, { meanMilliwatts: total / 4 / 0.64, millijoulesPerDelivery: total / 3 });
});

test('messages count over the whole run, by flow, and by the window of their birth', async (t) => {
  const { messages, deliveryRatio, flows, deliveryTimeline, delaySeconds, undelivered } = await runBusy(t);
  t.deepEqual(messages, { generated: 6, delivered: 5, inNetwork: 0, dropped: 1 });
  t.is(deliveryRatio, 5 / 6);
  t.like(flows, [
    {
      from: '0',
      to: '1',
      generated: 5,
      deliveryRatio: 1,
      dropped: 0,
      drops: { noAck: 0 },
      hops: { count: 5, mean: 1 },
    },
    { from: '1', to: '3', generated: 1, deliveryRatio: 0, dropped: 1, drops: { noAck: 1 }, hops: { count: 0 } },
  ]);
  t.deepEqual(
    deliveryTimeline.map(({ fromSeconds, generated, delivered }) => [fromSeconds.toFixed(9), generated, delivered]),
    [
      ['0.320000000', 3, 2],
      ['0.560000000', 1, 1],
      ['0.800000000', 0, 0],
    ],
  );
  const delayOf = (message) => 0.008 * message + (12 + DATA) * SLOT_SECONDS;
  figuresAre(t, delaySeconds, {
    count: 5,
    mean: delayOf(2),
    p50: delayOf(2),
    p90: delayOf(4),
    p99: delayOf(4),
    max: delayOf(4),
  });
  for (const [message, [seconds]] of delaySeconds.histogram.entries()) near(t, seconds, delayOf(message), 1e-9);
  t.like(undelivered, [{ source: '1', destination: '3', lastNode: '1', hops: 0, fate: 'noAck' }]);
  near(t, undelivered[0].bornSeconds, 0.416, 1e-12);
  // Four attempts, and up to 7 periods before each of the last three.
  near(t, (undelivered[0].lastSeconds - 0.416) / SLOT_SECONDS, 4 * (12 + DATA + 54) + 210, 210.001);
});

test("each node's figures are its own, in the result and in its table", async (t) => {
  const outDir = folderWith(t);
  const { perNode } = await runBusy(t, { outDir });
  const rows = parse(readFileSync(join(outDir, 'result-nodes.csv')), { columns: true, cast: true });
  const columns = {
    generated: [5, 1, 0, 0],
    delivered: [5, 0, 0, 0],
    lastSeenHere: [0, 1, 0, 0],
    sent: [3, 4, 4, 0],
    received: [4, 7, 0, 0],
    controlFrames: [0, 0, 4, 0],
  };
  for (const [name, values] of Object.entries(columns))
    for (const nodes of [perNode, rows])
      t.deepEqual(
        nodes.map((node) => node[name]),
        values,
        name,
      );
  t.deepEqual(
    rows.map(({ y, lostTooWeak }) => [y, lostTooWeak]),
    [
      [0, 0],
      [0, 0],
      [10, 0],
      [0, 4],
    ],
  );
  figuresAre(t, rows[2], {
    sendingSeconds: 4 * BEACON * SLOT_SECONDS,
    listeningSeconds: 0.64 - 4 * BEACON * SLOT_SECONDS,
    offSeconds: 0,
  });
});

test('a frame belongs to the time in which it starts, and one that the end overtakes is on the air', async (t) => {
  // Node 0's frame is on the air from symbol 112 until 146, and the acknowledgement from 158 until 180.
  const between = async (warmup, end) => {
    const times = { warmupSeconds: warmup * SLOT_SECONDS, seconds: (end - warmup) * SLOT_SECONDS, 'radio.cca': 'off' };
    const { frames, channelUse } = await runScripts(t, POINTS, [[[1600, 'send', 1, 0]]], times);
    const counts = [frames.unicast, frames.acks].map(({ sent, received, onAir }) => `${sent} ${received} ${onAir}`);
    return [...counts, Math.round(channelUse.load * (end - warmup))];
  };
  t.deepEqual(await between(112, 200), ['1 1 0', '1 1 0', 34 + 22]);
  t.deepEqual(await between(113, 200), ['0 0 0', '1 1 0', 33 + 22]);
  t.deepEqual(await between(112, 140), ['1 0 1', '0 0 0', 28]);
  t.deepEqual(await between(113, 140), ['0 0 0', '0 0 0', 27]);
  t.deepEqual(await between(112, 170), ['1 1 0', '1 0 1', 34 + 12]);
});

test('a message that takes exactly its lifetime is in time', async (t) => {
  const deliveredWithin = async (symbols) => {
    const flows = [{ from: 0, to: 1, everySeconds: 1, count: 1 }];
    const traffic = { model: 'flows', flows, lifetimeSlots: symbols };
    const { messages, drops } = await runStack(t, direct, POINTS, { traffic, 'radio.cca': 'off' });
    return [messages.delivered, drops.expired];
  };
  t.deepEqual(await deliveredWithin(12 + DATA), [1, 0]);
  t.deepEqual(await deliveredWithin(11 + DATA), [0, 1]);
});
