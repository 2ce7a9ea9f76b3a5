/** The constants of queue-aware forwarding, each on both sides of the point where it tips a choice. */

import test from 'ava';
import { NO_WRAP } from '#src/math/plane.js';
import { DestinationPool } from '#src/node/ideal/destination-pool.js';
import { queueAware } from '#src/node/ideal/forwarding/queue-aware.js';
import { MessageBuffer } from '#src/node/ideal/message-buffer.js';
import { NETWORK, viewOf } from '../support/agent-host.js';
import { near } from '../support/expect.js';

/** Noise alone, so that a hop's mean SINR is 1/r⁴. */
const network = { ...NETWORK, pTx: 1e-12, noisePower: 1 };
const FAR_EAST = { destination: 9, x: 1000, y: 0 };

/** A node at the origin whose agent gives these scores. */
function nodeWith(scores, messages = [FAR_EAST]) {
  const settings = { network, messageBits: 6, period: NO_WRAP };
  const buffer = new MessageBuffer(new DestinationPool(), 0);
  for (const [sequence, message] of messages.entries())
    buffer.add({ stream: 0, sequence, bornSlot: 0, hops: 0, locatedSlot: 0, from: -1, ...message });
  const router = { choose: () => scores.indexOf(Math.max(...scores)), explain: () => scores };
  const node = { address: 8, buffer, router, transfers: new Map(), platform: { settings } };
  const forwarding = queueAware(settings);
  const decide = (neighbours) => forwarding.decide(node, viewOf(neighbours, { network }));
  return { node, decide, send: (neighbours) => forwarding.load(node, decide(neighbours), 0) };
}

const ABREAST = [
  { dx: 1, dy: 0.5 },
  { dx: 1, dy: -0.5 },
];

test('a load of 4 halves a neighbour, unless it is the destination', (t) => {
  const loaded = [{ ...ABREAST[0], load: 4 }, ABREAST[1]];
  t.is(nodeWith([2.01, 1]).decide(loaded).relay, 0);
  t.is(nodeWith([1.99, 1]).decide(loaded).relay, 1);
  t.is(nodeWith([1, 1], [{ destination: 0, x: 1, y: 0.5 }]).decide(loaded).relay, 0);
});

test('a hop counts for the share of its length that is progress', (t) => {
  const hops = [{ dx: 0.6, dy: 0.8 }, { dx: 0.5 }];
  const message = { destination: 9, x: 3, y: 0 };
  const share = 3 - Math.hypot(2.4, 0.8);
  const decision = nodeWith([1.01, share], [message]).decide(hops);
  t.is(decision.relay, 0);
  near(t, decision.nextHop.alignment, share, 1e-12);
  t.is(nodeWith([0.99, share], [message]).decide(hops).relay, 1);
});

test('a hop below a mean SINR of 0.16 gives way to two shorter ones', (t) => {
  const relayAt = (sinr) => nodeWith([9, 1]).decide([{ dx: sinr ** -0.25 }, { dx: 0.8 }]).relay;
  t.deepEqual([relayAt(0.161), relayAt(0.159)], [0, 1]);
});

test('a transfer stalls after 2K attempts and then counts a quarter, and a move doubles the patience', (t) => {
  const afterAttempts = (attempts, rivalScore) => {
    const { node, send } = nodeWith([1, rivalScore]);
    send(ABREAST).attempts = attempts;
    send(ABREAST);
    return [...node.transfers].map(([relay, { patience }]) => [relay, patience]);
  };
  t.deepEqual(afterAttempts(11, 0.9), [[0, 12]]);
  t.deepEqual(afterAttempts(12, 0.24), [[0, 12]]);
  t.deepEqual(afterAttempts(12, 0.26), [[1, 24]]);
});

test('the message that gains most goes first, and of equals the oldest', (t) => {
  const north = { destination: 7, x: 10, y: 100, bornSlot: 0 };
  const messages = [{ ...FAR_EAST, bornSlot: 5 }, { ...FAR_EAST, bornSlot: 3 }, { ...FAR_EAST, bornSlot: 4 }, north];
  t.is(nodeWith([1], messages).send([{ dx: 1 }]).message.bornSlot, 3);
});

test('a negative metric weighs by rank: 1, 1/4', (t) => {
  const relayAt = (load) => nodeWith([-1, -50]).decide([{ ...ABREAST[0], load }, ABREAST[1]]).relay;
  t.deepEqual([relayAt(11), relayAt(13)], [0, 1]);
});

test('a transfer whose relay has left the table moves at once', (t) => {
  const { node, send } = nodeWith([1]);
  send([{ address: 3 }]);
  send([{ address: 4 }]);
  t.deepEqual([...node.transfers.keys()], [4]);
});
