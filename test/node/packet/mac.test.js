import test from 'ava';
import { meanIs, near, nearShare, SIGMAS } from '../../support/expect.js';
import { CSMA_CASES, runLoad, runStack, SLOT_SECONDS } from '../../support/packets.js';

const PAIR = [
  [0, 0],
  [10, 0],
];
const FAR = [
  [0, 0],
  [1000, 0],
];

/** Node 1 sends to `options.to` without a pause, and logs how each send ends. Node 0 logs what it gets. */
const eager = (node) => {
  const { to = 0, bytes = 50 } = node.options;
  let count = 0;
  const send = () => node.send(to, new Uint8Array(bytes).fill(count++));
  return {
    onStart: () => node.address === 1 && send(),
    onSent({ status, attempts }) {
      node.log(JSON.stringify({ status, attempts, us: node.nowUs() }));
      send();
    },
    onFrame: ({ bytes }) => node.log(JSON.stringify(bytes[0] ?? 0)),
  };
};

const gapsInSymbols = (log) => log.slice(1).map(({ us }, index) => (us - log[index].us) / 16);

test('one saturated link takes 298 symbols a frame: 228, and 0 to 7 periods of 20', async (t) => {
  const { logs, mac } = await runStack(t, eager, PAIR, { seconds: 10 });
  t.deepEqual([...new Set(gapsInSymbols(logs[1]))].sort(), [228, 248, 268, 288, 308, 328, 348, 368]);
  meanIs(t, gapsInSymbols(logs[1]), 298);
  nearShare(t, 10 / SLOT_SECONDS / mac.sent, 298, 0.01);
});

test('a broadcast is sent once, and a short frame is followed by a short space', async (t) => {
  const leastGap = async (options) =>
    Math.min(...gapsInSymbols((await runStack(t, eager, PAIR, { 'routing.options': options })).logs[1]));
  t.is(await leastGap({ to: -1, bytes: 7 }), 8 + 12 + 48 + 12);
  t.is(await leastGap({ to: -1, bytes: 8 }), 8 + 12 + 50 + 40);
});

test('without an acknowledgement a frame goes four times, 54 symbols after each', async (t) => {
  const { logs, frames } = await runStack(t, eager, FAR, { seconds: 5 });
  t.true(logs[1].every(({ status, attempts }) => status === 'noAck' && attempts === 4));
  meanIs(t, gapsInSymbols(logs[1]), 4 * (70 + 8 + 12 + 134 + 54));
  t.is(frames.unicast.lost.tooWeak + frames.unicast.onAir, frames.unicast.sent);
});

test('a busy channel is sensed five times, after backoffs that grow to 31 periods', async (t) => {
  const faults = [{ type: 'jammer', x: 5, y: 0, power: 1e9 }];
  const { logs, mac } = await runStack(t, eager, PAIR, { seconds: 10, faults });
  t.true(logs[1].every(({ status, attempts }) => status === 'channelBusy' && attempts === 0));
  meanIs(t, gapsInSymbols(logs[1]), 5 * 8 + 20 * (3.5 + 7.5 + 3 * 15.5));
  t.is(mac.sent, 0);
  t.true((await runStack(t, eager, PAIR, { faults, 'radio.cca': 'off' })).mac.sent > 100);
});

test('carrier sense looks at all 8 symbols, or at the last', async (t) => {
  const faults = [{ type: 'jammer', x: 5, y: 0, power: 1e9, dutyCycle: 0.2, burstSlots: 1 }];
  for (const [cca, busy] of [
    ['peak', 1 - 0.8 ** 8],
    ['end', 0.2],
  ]) {
    const { logs } = await runStack(t, eager, PAIR, { seconds: 5, faults, 'radio.cca': cca, 'routing.options.to': -1 });
    const failed = logs[1].filter(({ status }) => status === 'channelBusy').length;
    near(t, failed / logs[1].length, busy ** 5, SIGMAS * Math.sqrt(busy ** 5 / logs[1].length), cca);
  }
});

test('lost acknowledgements bring repeats, which are acknowledged and dropped', async (t) => {
  const { logs, mac, frames } = await runStack(t, eager, PAIR, {
    seconds: 5,
    faults: [{ type: 'ack-loss', probability: 0.5 }],
  });
  t.deepEqual(
    logs[0],
    logs[0].map((_, count) => count % 256),
  );
  meanIs(
    t,
    logs[1].map(({ attempts }) => attempts),
    1.875,
  );
  t.is(mac.received + frames.unicast.onAir, mac.sent);
  near(t, frames.acks.lost.fault / frames.acks.sent, 0.5, (SIGMAS * 0.5) / Math.sqrt(frames.acks.sent));
});

test('the queue refuses a frame beyond queueFrames', async (t) => {
  const burst = (node) => ({
    onStart: () =>
      node.address === 1 && node.log(JSON.stringify([1, 2, 3, 4].map(() => node.send(0, new Uint8Array(1))))),
  });
  const { logs, mac } = await runStack(t, burst, PAIR, { 'radio.queueFrames': 3 });
  t.deepEqual(logs[1], [[true, true, true, false]]);
  t.like(mac, { succeeded: 3, queueFull: 1 });
});

test('a LoRa node keeps to its duty cycle, and listens before it talks', async (t) => {
  const limited = await runStack(t, eager, PAIR, { seconds: 3000, radio: { model: 'lora', dutyCycle: 0.01 } });
  t.true(limited.channelUse.maxDutyCycle <= 0.01 + 0.11 / 3000);
  nearShare(t, limited.channelUse.maxDutyCycle, 0.01, 0.01);
  t.regex(limited.warnings.join(), /the duty cycle is nearly used up at "1", so.*spreadingFactor/);
  const radio = { model: 'lora', dutyCycle: 0.01, sleep: { wakeHz: 1 } };
  const sleeping = await runStack(t, eager, PAIR, { seconds: 3000, radio });
  t.regex(sleeping.warnings.join(), /nearly used up at "1", so.*raise radio\.sleep\.wakeHz/);
  const rivals = [
    [0, 0, -2, 0],
    [10, 0, 0, 1],
    [-10, 0, 0, 1],
  ];
  const lostWith = async (cca) => {
    const { mac } = await runLoad(t, rivals, { seconds: 500, radio: { model: 'lora', cca } });
    return 1 - mac.received / mac.sent;
  };
  // A frame lasts 0.103 s, and the other node sends once a second; with carrier sense only the turnaround's 1 ms is open.
  near(t, await lostWith('off'), 1 - Math.exp(-2 * 0.103), SIGMAS * Math.sqrt((2 * 0.19 * 0.81) / 1000));
  t.true((await lostWith('peak')) < 0.015);
});

test('hidden senders get the counts of ns-3', async (t) => {
  const { nodes, end } = CSMA_CASES.hidden;
  const { mac } = await runLoad(t, nodes, { seconds: 10, 'radio.cca': 'end' });
  for (const key of ['sent', 'succeeded', 'received']) nearShare(t, 10 * mac[key], end[key], 0.06, key);
});

test('a node that overhears gets frames for others, and learns their senders', async (t) => {
  const nosy = (node) => {
    if (node.address === 2) node.setRadio({ overhears: true });
    return {
      onStart: () => (node.address === 1 ? node.send(0, Uint8Array.of(7)) : node.setTimer(0, 500_000)),
      onOverheard: ({ from, to, bytes }) => node.log(JSON.stringify([from, to, ...bytes])),
      onTimer: () => node.log(JSON.stringify(node.neighbours().map(({ address }) => address))),
    };
  };
  const { logs } = await runStack(t, nosy, [...PAIR, [5, 5], [5, -5]]);
  t.deepEqual(logs, [[[1]], [], [[1, 0, 7], [1]], [[]]]);
});

test('the raw radio can filter by address and acknowledge', async (t) => {
  const own = (node) => {
    node.setRadio({ isRaw: true, readsHeaders: true, acknowledges: true });
    return {
      onStart: () => node.address === 1 && node.sendRaw(Uint8Array.of(0x61, 0x88, 42, 0xcd, 0xab, 0, 0, 1, 0)),
      onRawFrame: ({ bytes }) => node.log(JSON.stringify([node.nowUs() / 16, bytes.length, bytes[2]])),
    };
  };
  const { logs } = await runStack(t, own, [...PAIR, [5, 5]]);
  t.deepEqual(logs, [[[12 + 34, 9, 42]], [[12 + 34 + 12 + 22, 3, 42]], []]);
});

test('a stack can read the channel', async (t) => {
  const watcher = (node) => ({
    onStart: () =>
      node.address === 1 ? node.sendRaw(new Uint8Array(10)) : [100, 500, 1000].map((us) => node.setTimer(us, us)),
    onTimer: () => node.log(JSON.stringify([Math.round(node.channelDbm()), node.isChannelBusy(), node.isReceiving()])),
  });
  t.deepEqual((await runStack(t, watcher, PAIR)).logs[0], [
    [-107, false, false],
    [-77, true, true],
    [-107, false, false],
  ]);
});

test('energy is the time in each state, times its current and the voltage', async (t) => {
  // Node 1 sleeps, and wakes for one frame with no carrier sense:
  // 24 symbols to wake, in which it turns around, 134 to send, 34 for the acknowledgement.
  const once = (node) => ({
    onStart() {
      node.setRadio({ isOn: node.address === 0 });
      if (node.address === 1) node.setTimer(0, 100_000);
    },
    onTimer: () => node.send(0, new Uint8Array(50)),
  });
  const faults = [{ type: 'crash', nodes: [0], fromSeconds: 1.5 }];
  const { perNode, energy } = await runStack(t, once, PAIR, {
    seconds: 2,
    faults,
    radio: { model: 'ieee802154', cca: 'off', chip: 'at86rf231' },
  });
  const listener = 3 * (11.6 * 352e-6 + 12.3 * (1.5 - 352e-6));
  const sleeper = 3 * (11.6 * 2144e-6 + 12.3 * (384e-6 + 544e-6) + 0.00002 * (2 - 3072e-6));
  nearShare(t, perNode[0].millijoules, listener, 1e-12);
  nearShare(t, perNode[1].millijoules, sleeper, 1e-12);
  nearShare(t, perNode[0].meanMilliamps, listener / 3 / 1.5, 1e-12);
  nearShare(t, perNode[1].meanMilliamps, sleeper / 3 / 2, 1e-12);
  nearShare(t, energy.meanMilliwatts, (listener + sleeper) / 4, 1e-12);
  t.deepEqual(
    perNode.map(({ isDown }) => isDown),
    [true, false],
  );
});
