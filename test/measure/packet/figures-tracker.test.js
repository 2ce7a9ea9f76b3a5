/** The rules by which messages are followed, put away and listed, on events written by hand. */

import { isDeepStrictEqual } from 'node:util';
import test from 'ava';
import { messageKey } from '#src/contracts/batches/message.js';
import { Rows } from '#src/contracts/batches/rows.js';
import { MessageArchive } from '#src/measure/packet/message-archive.js';
import { endingsOf } from '#src/measure/packet/message-endings.js';
import { MessageTracker, quietEventsFor } from '#src/measure/packet/message-tracker.js';
import { PACKET_DROP_CAUSES } from '#src/measure/packet/result.js';
import { EVENT_KIND } from '#src/measure/packet/tallies.js';

const NO_ACK = PACKET_DROP_CAUSES.indexOf('noAck');

/** A message is made at node 0 in slot 10, for node 3, to live 5 slots. A step is [kind, node, detail, sequence, stream]. */
function follow(steps, quietEvents = 1000) {
  const arrivals = [];
  const listener = { generated() {}, delivered: (_, slot, stop) => arrivals.push([slot, stop?.hops]) };
  const tracker = new MessageTracker(5, () => 3, listener, quietEvents);
  const events = new Rows(6);
  for (const [index, [kind, node, detail = 0, sequence = 0, stream = 0]] of [['generated', 0, 3], ...steps].entries())
    events.push(10 + index, EVENT_KIND[kind], stream, sequence, node, detail);
  tracker.apply(events);
  return { tracker, arrivals, left: [...tracker.undelivered()] };
}
const hop = (from, to) => ['received', to, from];
const heard = (from, to) => ['heard', to, from];
const idle = (count) => Array(count).fill(['crashed', 5]);
const endings = (tracker, held = []) => endingsOf({ tracker, flows: [0], byNode: [0, 1, 2, 3] }, new Set(held));

const ENDINGS = [
  ['no news', [], [0, 10, 0, 'unreported']],
  ['a frame', [['sent', 0]], [0, 11, 0, 'frameLost']],
  ['a broadcast that is heard', [['broadcast', 0], heard(0, 1)], [0, 11, 0, 'notRelayed']],
  ['a relayed broadcast', [heard(0, 1), ['broadcast', 1]], [1, 12, 1, 'notRelayed']],
  ['a repeated frame', [hop(0, 1), hop(0, 1)], [1, 11, 1, 'unreported']],
  ['a frame heard and then received', [heard(0, 1), hop(0, 1)], [1, 12, 1, 'unreported']],
  ['an echo', [hop(0, 1), heard(1, 0), ['sent', 0]], [1, 11, 1, 'unreported']],
  ['a return', [hop(0, 1), hop(1, 2), hop(2, 1)], [1, 13, 3, 'unreported']],
  ['a frame from a node that never had it', [hop(2, 1)], [0, 10, 0, 'unreported']],
  ['a drop', [hop(0, 1), ['dropped', 1, NO_ACK]], [1, 12, 1, 'noAck']],
  ['a drop behind it', [hop(0, 1), ['dropped', 0, NO_ACK]], [1, 11, 1, 'unreported']],
  ['a drop and a silent copy', [hop(0, 1), hop(1, 0), ['dropped', 1, NO_ACK]], [1, 13, 1, 'noAck']],
  ['a drop and a sent copy', [hop(0, 1), hop(1, 0), ['dropped', 1, NO_ACK], ['sent', 0]], [0, 14, 2, 'frameLost']],
  ['two crashes', [hop(0, 1), ['crashed', 1], ['crashed', 1]], [1, 12, 1, 'crashed']],
  ['a crash before it came', [['crashed', 1], hop(0, 1)], [1, 12, 1, 'unreported']],
  [
    'a crash after it left',
    [
      ['sent', 0],
      ['crashed', 0],
    ],
    [0, 11, 0, 'frameLost'],
  ],
  ['a late arrival', [hop(0, 3), ...idle(4), ['delivered', 3], ['sent', 3]], [3, 16, 1, 'expired']],
  ['a late and unseen arrival', [...idle(5), ['delivered', 3]], [3, 16, 0, 'expired']],
];
for (const [name, steps, [lastNode, lastSlot, hops, fate]] of ENDINGS) {
  test(`after ${name} a message ends as ${fate}, archived or not`, (t) => {
    for (const quietEvents of [1, 1000]) {
      t.deepEqual(endings(follow([...steps, ...idle(2)], quietEvents).tracker), {
        total: { [fate]: 1 },
        byFlow: [{ [fate]: 1 }],
        lastSeen: [0, 1, 2, 3].map((node) => Number(node === lastNode)),
        listed: [{ stream: 0, sequence: 0, source: 0, destination: 3, bornSlot: 10, lastNode, lastSlot, hops, fate }],
      });
    }
  });
}

test('a held message is in the network unless it has come late', (t) => {
  const held = [messageKey({ stream: 0, sequence: 0 })];
  t.deepEqual(endings(follow([]).tracker, held).total, { inNetwork: 1 });
  t.deepEqual(endings(follow([...idle(5), ['delivered', 3]]).tracker, held).total, { expired: 1 });
});

test('a message counts once, up to the last slot of its life, and each bad delivery by its kind', (t) => {
  const bad = [
    ['corrupted', 2],
    ['forged', 1],
    ['delivered', 3, 0, 1],
    ['delivered', 3, 0, 0, 1],
    ['delivered', 2],
  ];
  const { tracker, arrivals, left } = follow([hop(0, 3), ...idle(3), ['delivered', 3], ['delivered', 3], ...bad]);
  t.deepEqual([arrivals, left], [[[15, 1]], []]);
  t.deepEqual(tracker.badDeliveries, { corrupt: 1, forged: 3, misplaced: 1, duplicate: 1 });
  t.deepEqual(tracker.firstBadDelivery, { node: 2, slot: 17 });
});

test('only a node that heard a message, and again by more hops, has a longer way', (t) => {
  const hasLongerWay = (...steps) => follow([heard(0, 1), ...steps]).left[0].stops.get(3).hasLongerWay;
  t.true(hasLongerWay(heard(0, 3), heard(1, 3)));
  t.falsy(hasLongerWay(heard(0, 3), heard(0, 3)));
  t.falsy(hasLongerWay(hop(0, 3), heard(1, 3)));
});

test('a message is archived after two rounds of 16,384 events, or of 64 a node', (t) => {
  t.deepEqual([1, 256, 257].map(quietEventsFor), [16_384, 16_384, 16_448]);
  const isCopied = ({ tracker, left }) => tracker.undelivered().next().value !== left[0];
  t.deepEqual(
    [6, 7].map((count) => isCopied(follow(idle(count), 4))),
    [false, true],
  );
});

test('archived messages come back equal and once, and leave no bundle behind', (t) => {
  const steps = [heard(0, 2), hop(0, 1), heard(1, 2), ['dropped', 1, NO_ACK], hop(2, 1), hop(1, 0), ['delivered', 3]];
  const kinds = steps.map((_, index) => follow(steps.slice(0, index + 1)).left[0]);
  const messages = Array.from({ length: 1500 }, (_, at) => ({ ...kinds[at % 7], stream: at % 2, sequence: at >> 1 }));
  const archive = new MessageArchive();
  archive.add([]);
  archive.add(messages);
  // At over 22 cells each they fill two bundles of 16,384, and begin a third.
  t.is(archive.bundles.size, 3);
  t.true(isDeepStrictEqual([...archive], messages));
  t.true(isDeepStrictEqual(archive.take(messages[0]), messages[0]));
  t.is(archive.take(messages[0]), undefined);
  t.is([...archive].length, 1499);
  t.true(messages.slice(1).every((message) => isDeepStrictEqual(archive.take(message), message)));
  t.is(archive.bundles.size, 0);
  archive.add([messages[0]]);
  t.true(isDeepStrictEqual([...archive], [messages[0]]));
});

test('of 20,002 undelivered messages in any order the first 10,000 are listed, ties by their key', (t) => {
  const [message] = follow([]).left;
  const order = [...Array(20_002).keys()].filter((at) => at !== 9999 && at !== 5).reverse();
  const all = [...order, 9999, 5].map((sequence) => ({ ...message, sequence, bornSlot: Math.floor(sequence / 7) }));
  const { listed, total } = endings({ undelivered: () => all });
  t.deepEqual([total, listed.length], [{ unreported: 20_002 }, 10_000]);
  t.true(listed.every(({ sequence }, index) => sequence === index));
});
