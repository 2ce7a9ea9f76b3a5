/** What the recorder and the collector make of single frames and deliveries. */

import test from 'ava';
import { PacketCollector } from '#src/measure/packet/collector.js';
import { PacketRecorder } from '#src/measure/packet/recorder.js';
import { EVENT_KIND, NODE } from '#src/measure/packet/tallies.js';
import { parseScenario } from '#src/scenario/parse-scenario.js';
import { layOut } from '#src/scenario/plan/plan.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { MessageBytes } from '#src/truth/traffic/message-bytes.js';
import { World } from '#src/truth/world/world.js';
import { packetScenario } from '../../support/packets.js';

const SCENARIO = packetScenario([
  [0, 0],
  [10, 0],
  [20, 0],
]);
const LAID_OUT = layOut(parseScenario(SCENARIO));
const { radio, channel } = LAID_OUT.scenario;
const PLAN = {
  ...LAID_OUT,
  site: { ...LAID_OUT.site, ids: ['a', 'b', 'c'] },
  agents: [],
  flows: [],
  sinks: [2],
  fadingLaw: { model: 'none' },
  packet: {
    radio,
    linkBudget: channel.linkBudget,
    levels: { leastSignal: 0, meter: { referenceDbm: -90 } },
    nodeRadios: Array(3).fill({ antennaGainDb: 0, tuning: { channel: 11, txPowerDbm: 0 } }),
    payloadBytes: 8,
    followedLinks: [],
  },
  scenario: { ...LAID_OUT.scenario, warmupSlots: 10, slotSeconds: 0.5, measure: { windowSlots: 4 } },
};
const MESSAGES = new MessageBytes(1, 3, 8);
const TAG = MESSAGES.write({ stream: 1, sequence: 4 });
const frameWith = (changes) => ({
  sender: 0,
  to: 1,
  startSlot: 10,
  endSlot: 12,
  isAck: false,
  bytes: TAG,
  tuning: { channel: 11, txPowerDbm: 0 },
  ...changes,
});
const recorderWith = (options = {}) =>
  Object.assign(new PacketRecorder(PLAN, new World(PLAN, plainKernel), [0, 1, 2], MESSAGES, options), { slot: 10 });

test('the fingerprint changes with each byte, their order, and each field of an event', (t) => {
  const sent = (changes) => (recorder) => recorder.started(frameWith(changes));
  const acts = [
    () => {},
    ...[[0, 0], [1, 0], [0, 1], [2, 0], [0], [0, 0, 0]].map((bytes) => sent({ bytes: Uint8Array.from(bytes) })),
    ...[{}, { sender: 2 }, { startSlot: 11 }].map(sent),
    ...[
      [0, 1, 'received'],
      [2, 1, 'received'],
      [0, 2, 'received'],
      [0, 1, 'deaf'],
    ].map(
      ([sender, node, outcome]) =>
        (recorder) =>
          recorder.ended(frameWith({ sender }), node, outcome, 1),
    ),
    (recorder) => recorder.generated(0, TAG, 2),
    (recorder) => recorder.delivered(0, TAG),
    (recorder) => recorder.delivered(1, TAG),
  ];
  const hashes = acts.map((act) => {
    const recorder = recorderWith();
    act(recorder);
    return recorder.takeTallies(11).hashes;
  });
  for (const half of [0, 1]) t.is(new Set(hashes.map((pair) => pair[half])).size, acts.length);
});

test('a fingerprint is the sums of the shards, in 16 hexadecimal digits', (t) => {
  const collector = new PacketCollector(PLAN);
  t.like(collector, { fingerprint: '0000000000000000', slotsDone: 0 });
  collector.add(
    [
      [0xa0, 0xffffffff],
      [0x0b, 0x1d],
    ].map((hashes) => ({ events: new Uint8Array(), audit: new Uint8Array(), hashes, slotsDone: 7 })),
  );
  t.like(collector, { fingerprint: '000000ab0000001c', slotsDone: 7 });
});

test('a delivery counts in its window, on its route and at its relay', (t) => {
  const collector = new PacketCollector(PLAN);
  const arrival = { node: 2, hops: 2, previous: { node: 1, previous: { node: 0 } } };
  const deliveries = [
    [8, 9],
    [9, 10, arrival],
    [10, 13, arrival],
    [14, 20, { ...arrival, hasLongerWay: true }],
  ];
  for (const [bornSlot, slot, stop] of deliveries) {
    collector.generated({ stream: 0, source: 0, bornSlot });
    collector.delivered({ stream: 0, source: 0, destination: 2, bornSlot }, slot, stop);
  }
  t.like(collector, { deliveredUnseen: 1, deliveredByLaterCopy: 1 });
  t.is(
    collector.deliveriesByWindow.reduce((a, b) => a + b),
    3,
  );
  t.deepEqual(collector.windows, Array(2).fill({ generated: 1, delivered: 1 }));
  t.deepEqual(Object.fromEntries(collector.routes), { 1: 3, 5: 3 });
  t.deepEqual(
    collector.byNode.map(({ relayed }) => relayed),
    [0, 3, 0],
  );
  t.deepEqual(collector.byStream.get(0), { firstSlot: 8, setupSlots: 1 });
  t.is(collector.total.delaySlots.describe().mean, 11 / 4);
});

test('a trace opens once, with the last earlier state of each traced node', (t) => {
  const recorder = recorderWith({ trace: { fromSlot: 20, nodes: ['a', 'b'] } });
  for (const [node, state] of [
    [0, 'off'],
    [0, 'idle'],
    [2, 'idle'],
  ])
    recorder.entered(node, state);
  t.deepEqual(recorder.takeTallies(20).trace, []);
  recorder.slot = 20;
  recorder.entered(1, 'sending');
  recorder.logged(1, 'hello');
  recorder.ended(frameWith({ sender: 2 }), 1, 'received', 100);
  recorder.ended(frameWith(), 2, 'tooWeak', 0);
  const { trace, log } = recorder.takeTallies(21);
  t.like(trace, [
    { type: 'state', slot: 20, node: 0, state: 'idle' },
    { type: 'state', slot: 20, node: 1, state: 'sending' },
    { type: 'log', text: 'hello' },
    { signalDbm: -70, messages: ['1:4'] },
    { signalDbm: null },
  ]);
  t.deepEqual(log, [{ slot: 20, seconds: 10, node: 1, text: 'hello' }]);
  t.deepEqual(recorder.takeTallies(22).trace, []);
});

test('each event is one row, and its unused cells are zero', (t) => {
  const recorder = recorderWith();
  recorder.started(frameWith());
  recorder.overheard(frameWith({ sender: 1 }), 2);
  recorder.delivered(2, TAG);
  recorder.delivered(2, Uint8Array.of(...TAG, 0));
  recorder.delivered(2, Uint8Array.of(1));
  recorder.entered(1, 'off');
  const rows = [
    ['sent', 1, 4, 0, 0],
    ['heard', 1, 4, 2, 1],
    ['delivered', 1, 4, 2, 0],
    ['corrupted', 1, 4, 2, 0],
    ['forged', 0, 0, 2, 0],
    ['crashed', 0, 0, 1, 0],
  ];
  const cells = new Float64Array(recorder.takeTallies(11).events.buffer);
  t.deepEqual(
    [...cells],
    rows.flatMap(([kind, ...rest]) => [10, EVENT_KIND[kind], ...rest]),
  );
});

test('a census has the measured frames and time, and the first stray address', (t) => {
  const recorder = recorderWith();
  for (const to of [2, 3, 4]) recorder.started(frameWith({ to }));
  for (const to of [1, -1]) recorder.started(frameWith({ to, isAck: true, bytes: new Uint8Array(5) }));
  for (const startSlot of [9, 10]) recorder.ended(frameWith({ startSlot }), 0, 'received', 1);
  recorder.slot = 13;
  recorder.switched(0, 'listening');
  const census = recorder.census(20, [{}, {}, { isAck: true }, { to: -1 }, { startSlot: 9 }].map(frameWith));
  t.like(census, { unicastOnAir: 2, acksOnAir: 1, downNodes: [1, 2], strayAddresses: [[0, 3]] });
  const counts = new Float64Array(census.nodes.buffer);
  const expected = {
    sent: 4,
    acksSent: 1,
    broadcastsSent: 1,
    bytesSent: 29,
    controlFrames: 1,
    controlBytes: 5,
    unicast: 1,
    offSlots: 3,
    listeningSlots: 7,
  };
  for (const [column, count] of Object.entries(expected)) t.is(counts[NODE[column]], count, column);
  t.is(
    recorder
      .census(5, [])
      .nodes.subarray(8 * NODE.width)
      .some(Boolean),
    false,
  );
});

test('a node reports at most 64 names, as often as it likes', (t) => {
  const recorder = recorderWith();
  for (let name = 0; name < 65; name++) recorder.reported(1, `n${name % 64}`, name);
  t.throws(() => recorder.reported(1, 'more', 0), { message: /more than 64 names/ });
  t.deepEqual(recorder.census(10, []).reported[0], [1, 'n0', 64]);
});
