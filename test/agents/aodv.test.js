import test from 'ava';
import aodv from '#agents/aodv.js';
import { bytesOf, onBench } from '../support/stack-bench.js';

const [REQUEST, REPLY, ERROR, DATA] = [0x34, 0x35, 0x36, 0x37];
/** The node on the bench is 1. Node 7 wants node 9; neighbour 2 lies toward 7, and 3 and 4 toward 9. */
const request = ({ ttl = 5, hops = 2, any = 0, destination = 9, sequence = 0, origin = 7, id = 10 } = {}) =>
  bytesOf(REQUEST, ttl, hops, any, [destination, 2], [sequence, 4], [origin, 2], [id, 4]);
const reply = ({ hops = 2, destination = 9, sequence = 20, origin = 7, lifetimeMs = 5400 } = {}) =>
  bytesOf(REPLY, hops, [destination, 2], [sequence, 4], [origin, 2], [lifetimeMs, 4]);
const error = (destination, sequence) => bytesOf(ERROR, [destination, 2], [sequence, 4]);
const data = (hopsLeft = 5) => bytesOf(DATA, hopsLeft, [7, 2], [9, 2], [1, 2], 42);
const framesOf = (bench, kind) => bench.sentOf(kind).map(({ to, bytes }) => [to, bytes]);

/** It has passed on a request from 2, and the reply from 3. */
function relayOnRoute() {
  const relay = onBench(aodv);
  relay.hear(2, request());
  relay.receive(3, reply());
  relay.advance(100_000);
  relay.sent.length = 0;
  return relay;
}

function nextHopOf(bench) {
  bench.submit(9, 42);
  bench.advance(10_000);
  return bench.sentOf(DATA).at(-1)?.to;
}

test('a search widens its ring, backs off, and ends in noRoute', (t) => {
  const source = onBench(aodv);
  source.submit(9, 42);
  source.advance(19e6);
  t.is(source.held().length, 1);
  source.advance(1e6);
  // With a traversal time of 36 ms, a ring waits 72 (ttl + 2) ms, and the whole network 2,520 ms and then twice that.
  const rings = [
    [0, 1],
    [216, 3],
    [576, 5],
    [1080, 7],
    [1728, 35],
    [4248, 35],
    [9288, 35],
  ];
  t.deepEqual(
    source.sent.map(({ atUs, bytes }) => [atUs / 1000, bytes]),
    rings.map(([atMs, ttl], at) => [atMs, request({ ttl, hops: 0, any: Number(at === 6), origin: 1, id: at + 1 })]),
  );
  t.deepEqual([source.dropped, source.held()], [['noRoute'], []]);
});

test('a relay passes a request on once, while its ttl lasts, and the reply back', (t) => {
  const relay = onBench(aodv);
  relay.hear(2, request());
  relay.hear(4, request({ hops: 0 }));
  relay.hear(2, request({ origin: 8, ttl: 1 }));
  relay.advance(100_000);
  relay.receive(3, reply());
  t.deepEqual(framesOf(relay, REQUEST), [[-1, request({ ttl: 4, hops: 3 })]]);
  t.deepEqual(framesOf(relay, REPLY), [[2, reply({ hops: 3 })]]);
});

test('the destination answers with at least the sequence number asked for, which outlives a restart', (t) => {
  const first = onBench(aodv, { address: 9 });
  first.hear(2, request({ sequence: 20 }));
  const restarted = onBench(aodv, { address: 9, flash: first.node.flash });
  restarted.hear(2, request());
  for (const destination of [first, restarted]) t.deepEqual(framesOf(destination, REPLY), [[2, reply({ hops: 0 })]]);
});

test('a newer route wins however long, and one as new only if shorter', (t) => {
  const nextHopAfter = (offer) => {
    const relay = relayOnRoute();
    relay.receive(4, reply({ ...offer, origin: 1 }));
    return nextHopOf(relay);
  };
  const offers = [{ sequence: 19, hops: 0 }, { hops: 2 }, { hops: 1 }, { sequence: 21, hops: 9 }];
  t.deepEqual(offers.map(nextHopAfter), [3, 3, 4, 4]);
});

test('a relay answers for the destination only if its route is new enough', (t) => {
  const kindsAfter = (sequence) => {
    const relay = relayOnRoute();
    relay.hear(5, request({ origin: 8, sequence }));
    relay.advance(100_000);
    return relay.sent.map(({ bytes }) => bytes[0]);
  };
  t.deepEqual([0, 20, 21].map(kindsAfter), [[REPLY], [REPLY], [REQUEST]]);
});

test('a route lives while it is used, and the next search asks for a newer one', (t) => {
  const relay = relayOnRoute();
  for (let use = 0; use < 5; use++) {
    relay.submit(9, 42);
    relay.advance(2.6e6);
  }
  t.is(relay.sentOf(REQUEST).length, 0);
  relay.advance(0.2e6);
  relay.submit(9, 42);
  t.deepEqual(framesOf(relay, REQUEST), [[-1, request({ ttl: 5, hops: 0, sequence: 21, origin: 1, id: 1 })]]);
});

test('a broken link sends an error back, and the message takes the repaired route', (t) => {
  const relay = relayOnRoute();
  relay.deaf.add(3);
  relay.receive(2, data());
  relay.advance(100_000);
  t.deepEqual(framesOf(relay, ERROR), [[2, error(9, 21)]]);
  relay.receive(4, reply({ origin: 1, hops: 0 }));
  relay.advance(100_000);
  t.is(relay.held().length, 1, 'a reply from before the break is refused');
  relay.receive(4, reply({ origin: 1, sequence: 21 }));
  relay.advance(100_000);
  t.deepEqual(
    framesOf(relay, DATA),
    [3, 3, 3, 4].map((to) => [to, data(4)]),
  );
  t.deepEqual([relay.held(), relay.dropped, relay.reported.linkBreaks], [[], [], 1]);
});

test('an error counts only from the next hop, and is passed on', (t) => {
  const relay = relayOnRoute();
  relay.hear(4, error(9, 25));
  t.is(nextHopOf(relay), 3);
  relay.hear(3, Uint8Array.of(...error(8, 1), ...error(9, 25)));
  t.deepEqual(framesOf(relay, ERROR), [[2, error(9, 25)]]);
});

test('a message with no route onward is answered by an error, and one with no hops left is dropped', (t) => {
  const [stranger, relay] = [onBench(aodv), relayOnRoute()];
  stranger.receive(2, data());
  t.deepEqual(framesOf(stranger, ERROR), [[2, error(9, 0)]]);
  relay.receive(2, data(0));
  t.deepEqual([relay.dropped, framesOf(relay, DATA)], [['hopLimit'], []]);
});

test('a request over a weak link yields to a better copy, and a grey link serves only the last try', (t) => {
  const answered = (...copies) => {
    const destination = onBench(aodv, { address: 9 });
    for (const [from, snrDb, any] of copies) destination.hear(from, request({ any }), { snrDb });
    destination.advance(1e6);
    return destination.sentOf(REPLY).map(({ to }) => to);
  };
  t.deepEqual([answered([2, 1]), answered([2, 1], [3, 10])], [[2], [3]]);
  t.deepEqual([answered([2, -2]), answered([2, -2, 1])], [[], [2]]);
});

test('a neighbour that takes no reply is not listened to in the next search', (t) => {
  const destination = onBench(aodv, { address: 9 });
  destination.deaf.add(2);
  destination.hear(2, request());
  destination.advance(1e6);
  for (const from of [2, 3]) destination.hear(from, request({ id: 11 }));
  destination.advance(1e6);
  t.deepEqual(
    destination.sentOf(REPLY).map(({ to }) => to),
    [2, 2, 2, 3],
  );
});
