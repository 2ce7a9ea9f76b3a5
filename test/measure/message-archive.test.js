import { isDeepStrictEqual } from 'node:util';
import test from 'ava';
import { Rows } from '#src/contracts/batches/rows.js';
import { RandomStream } from '#src/math/random.js';
import { MessageTracker } from '#src/measure/packet/message-tracker.js';
import { PACKET_DROP_CAUSES } from '#src/measure/packet/result.js';
import { EVENT_KIND } from '#src/measure/packet/tallies.js';
import { runStack } from '../support/packets.js';

const NODES = 6;
const KINDS = ['received', 'received', 'received', 'heard', 'heard', 'dropped', 'sent', 'broadcast', 'delivered'];
const destinationOf = ({ stream }) => (stream + 1) % NODES;

/** Rows of slot, kind, stream, sequence, node and detail: messages that wander, return, are dropped and come late. */
function randomEvents(seed) {
  const random = new RandomStream(seed);
  const below = (count) => Math.floor(count * random.uniform());
  const events = new Rows(6);
  const issued = [0, 0];
  for (let slot = 0; slot < 600; slot++) {
    const stream = below(2);
    if (below(20) === 0) events.push(slot, EVENT_KIND.generated, stream, issued[stream]++, stream, stream + 1);
    if (below(40) === 0) events.push(slot, EVENT_KIND.crashed, 0, 0, below(NODES), 0);
    const kind = KINDS[below(KINDS.length)];
    const detail = below(kind === 'dropped' ? PACKET_DROP_CAUSES.length : NODES);
    events.push(slot, EVENT_KIND[kind], stream, below(issued[stream]), below(NODES), detail);
  }
  return events;
}

function follow(events, quietEvents) {
  const deliveries = [];
  const listener = { generated() {}, delivered: (...delivery) => deliveries.push(structuredClone(delivery)) };
  const tracker = new MessageTracker(200, destinationOf, listener, quietEvents);
  tracker.apply(events);
  const undelivered = [...tracker.undelivered()].sort((a, b) => a.bornSlot - b.bornSlot);
  return { deliveries, undelivered, bad: tracker.badDeliveries };
}

test('a message comes out of the archive as it went in', (t) => {
  for (let seed = 1; seed <= 5; seed++) {
    const events = randomEvents(seed);
    const neverArchived = follow(events, Number.POSITIVE_INFINITY);
    t.true(neverArchived.undelivered.length > 10);
    // Unlike ava's comparison, this one ignores the order of a map.
    for (const quietEvents of [2, 30]) t.true(isDeepStrictEqual(follow(events, quietEvents), neverArchived));
  }
});

test('a message in a stack is lost in the first crash after it came, archived or not', (t) => {
  const events = new Rows(6);
  for (const slot of [1, 5, 9]) events.push(slot, EVENT_KIND.crashed, 0, 0, 0, 0);
  events.push(3, EVENT_KIND.crashed, 0, 0, 1, 0);
  for (const [sequence, slot] of [2, 5, 6, 10].entries()) events.push(slot, EVENT_KIND.generated, 0, sequence, 0, 1);
  for (const quietEvents of [1, 100]) {
    const endings = follow(events, quietEvents).undelivered.map(({ fate, lastSlot }) => `${fate} ${lastSlot}`);
    t.deepEqual(endings, ['crashed 5', 'crashed 5', 'crashed 9', 'unreported 10']);
  }
});

test('a message held in silence while 40,000 are lost keeps its hops, and the first 10,000 are listed', async (t) => {
  const holder = (node) => {
    let kept;
    return {
      onMessage({ bytes }) {
        if (!kept) node.send(1, bytes);
        kept = bytes;
      },
      onFrame({ bytes }) {
        if (node.address === 2) return node.deliver(bytes);
        kept = bytes.slice();
        node.setTimer(0, 45e6);
      },
      onTimer: () => node.send(2, kept),
    };
  };
  const traffic = { model: 'flows', flows: [{ from: 0, to: 2, everySeconds: 0.001, count: 40_001 }] };
  const line = [0, 80, 160].map((x) => [x, 0]);
  const result = await runStack(t, holder, line, { seconds: 46, traffic });
  t.deepEqual(result.messages, { generated: 40_001, delivered: 1, inNetwork: 0, dropped: 40_000 });
  t.deepEqual(result.hops.histogram, [[2, 1]]);
  t.like(result.flows[0], { dropped: 40_000, drops: { unreported: 40_000 } });
  t.is(result.perNode[0].lastSeenHere, 40_000);
  t.deepEqual(
    result.undelivered.map(({ message }) => Number(/\d+$/.exec(message))),
    Array.from({ length: 10_000 }, (_, index) => index + 1),
  );
});
