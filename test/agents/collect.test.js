import test from 'ava';
import collect from '#agents/collect.js';
import { bytesOf, onBench } from '../support/stack-bench.js';

const [BEACON, DATA, NONE] = [0x31, 0x32, 0xffff];
const beacon = (etx, parent = 0) => bytesOf(BEACON, [etx === NONE ? NONE : 128 * etx, 2], [parent, 2]);
const data = (etx, hops = 0, sequence = 5) => bytesOf(DATA, [128 * etx, 2], hops, [7, 2], [sequence, 2], 42);
const nodeWith = (options = {}, address = 1) => onBench(collect, { address, sink: 0, options });
const beaconTimesMs = (bench, fromUs = 0) =>
  bench.sentOf(BEACON).flatMap(({ atUs }) => (atUs >= fromUs ? (atUs - fromUs) / 1000 : []));

function parentOf(bench) {
  bench.submit(0, 42);
  bench.advance(200_000);
  return bench.sentOf(DATA).at(-1)?.to;
}

test('Trickle doubles its interval up to the limit, and sends in its second half', (t) => {
  const sink = nodeWith({ doublings: 3 }, 0);
  sink.advance(2e6);
  // Intervals of 64, 128, 256, 512, 512 and 512 ms, each with its beacon three quarters in.
  t.deepEqual(beaconTimesMs(sink), [48, 160, 384, 832, 1344, 1856]);
});

test('a neighbour with no route starts Trickle over', (t) => {
  const sink = nodeWith({}, 0);
  sink.advance(100e6);
  sink.hear(2, beacon(NONE, NONE));
  sink.advance(400_000);
  t.deepEqual(beaconTimesMs(sink, 100e6), [48, 160, 384]);
});

test('enough beacons of others suppress one interval’s own', (t) => {
  const sink = nodeWith({ redundancy: 2 }, 0);
  for (const from of [2, 3]) sink.hear(from, beacon(1));
  sink.advance(100_000);
  sink.hear(2, beacon(1));
  sink.advance(100_000);
  t.deepEqual(beaconTimesMs(sink), [160]);
});

test('a node changes its parent only for a gain above the hysteresis', (t) => {
  const node = nodeWith();
  node.hear(2, beacon(4));
  node.hear(3, beacon(2.625));
  t.is(parentOf(node), 2);
  node.hear(3, beacon(2.375));
  t.is(parentOf(node), 3);
  t.deepEqual(node.sentOf(BEACON).at(-1).bytes, beacon(3.375, 3));
  t.is(node.reported.parentChanges, 2);
});

test('a link with no margin costs 2, and a grey one loses to a longer path', (t) => {
  const [weak, grey] = [nodeWith(), nodeWith()];
  weak.hear(0, beacon(0, NONE), { snrDb: 1 });
  weak.advance(64_000);
  t.deepEqual(weak.sent[0].bytes, beacon(2, 0));
  grey.hear(0, beacon(0, NONE), { snrDb: -2 });
  grey.hear(2, beacon(3));
  t.is(parentOf(grey), 2);
});

test('a parent that is heard well but does not answer is left, and the message is not lost', (t) => {
  const node = nodeWith();
  node.hear(2, beacon(1));
  node.hear(3, beacon(2));
  node.deaf.add(2);
  parentOf(node);
  // After n sends of 4 attempts its ETX counts as n, which passes 1 + 1 + 1.5 at n = 4.
  t.deepEqual(
    node.sentOf(DATA).map(({ to }) => to),
    [2, 2, 2, 2, 3],
  );
  t.deepEqual([node.held(), node.dropped], [[], []]);
});

test('a node that loses its only parent says so, and keeps its message for the next', (t) => {
  const node = nodeWith();
  node.hear(2, beacon(1));
  node.hear(3, beacon(3, 1));
  node.deaf.add(2);
  node.submit(0, 42);
  node.advance(5e6);
  t.true(
    node.sentOf(DATA).every(({ to }) => to === 2),
    'its child is no parent',
  );
  t.deepEqual(node.sentOf(BEACON).at(-1).bytes, beacon(NONE, NONE));
  t.is(node.held().length, 1);
  node.hear(3, beacon(3, 4));
  node.advance(1e6);
  t.deepEqual([node.sentOf(DATA).at(-1).to, node.held()], [3, []]);
});

test('a message from a node that claims a lower cost waits for a beacon', (t) => {
  const kindsAfter = (senderEtx) => {
    const node = nodeWith();
    node.hear(2, beacon(4));
    node.advance(100e6);
    node.sent.length = 0;
    node.receive(3, data(senderEtx));
    node.advance(70_000);
    return [node.sent.map(({ bytes }) => bytes[0]), node.reported.loops];
  };
  t.deepEqual(kindsAfter(6), [[DATA], 0]);
  t.deepEqual(kindsAfter(3), [[BEACON, DATA], 1]);
});

test('a message from the parent itself breaks the loop at once', (t) => {
  const node = nodeWith();
  node.hear(2, beacon(1));
  node.hear(3, beacon(9));
  node.receive(2, data(3));
  node.advance(1e6);
  t.deepEqual(
    node.sentOf(DATA).map(({ to }) => to),
    [3],
  );
});

test('a relay drops a repeat but not a message that has gone round, and the sink drops both', (t) => {
  const [relay, sink] = [nodeWith(), nodeWith({}, 0)];
  relay.hear(2, beacon(1));
  for (const node of [relay, sink]) for (const hops of [0, 0, 3]) node.receive(3, data(9, hops));
  relay.advance(1e6);
  t.deepEqual(
    relay.sentOf(DATA).map(({ bytes }) => bytes),
    [data(2, 1), data(2, 4)],
  );
  t.deepEqual(sink.delivered, [[42]]);
});

test('a node names why it gives a message up', (t) => {
  const node = nodeWith({ bufferMessages: 1, retries: 1, hopLimit: 4 });
  node.submit(0, 1);
  node.submit(0, 2);
  node.hear(2, beacon(1));
  node.deaf.add(2);
  node.submit(0, 3);
  node.receive(3, data(9, 3));
  node.advance(1e6);
  t.deepEqual(node.dropped, ['noRoute', 'bufferFull', 'hopLimit', 'noAck']);
  t.is(node.sentOf(DATA).length, 2);
});

test('a path whose cost has risen by over 16 counts as none, until the hold-down is over', (t) => {
  const node = nodeWith();
  const costAfter = (etx, waitUs) => {
    node.hear(2, beacon(etx));
    node.advance(waitUs);
    return node.sentOf(BEACON).at(-1).bytes;
  };
  t.deepEqual([costAfter(1, 1e6), costAfter(17, 1e6)], [beacon(2, 2), beacon(18, 2)]);
  t.deepEqual([costAfter(18, 32e6), costAfter(18, 1e6)], [beacon(NONE, NONE), beacon(NONE, NONE)]);
  t.deepEqual(costAfter(18, 1e6), beacon(19, 2));
});
