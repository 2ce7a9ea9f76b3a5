import test from 'ava';
import { run } from 'wanet';
import { near, nearShare, SIGMAS } from '../support/expect.js';
import { listed, small, torus, traced } from '../support/scenarios.js';

const pair = (flow, overrides) =>
  listed(
    [
      [0, 0],
      [2, 0],
    ],
    {
      slots: 4000,
      traffic: { model: 'flows', flows: [{ from: 0, to: 1, ...flow }] },
      'channel.snrDb': 15,
      ...overrides,
    },
  );

test('a message arrives in the slot in which its rates add up to K, and the surplus is lost', async (t) => {
  const { transmissions, messages, result } = await traced(t, pair({ everySlots: 400, count: 6 }));
  const deliveries = messages.filter(({ event }) => event === 'delivered');
  t.is(deliveries.length, 6);
  for (const { message, slot } of deliveries) {
    const tries = transmissions.filter((record) => record.message === message);
    const bits = tries.reduce((sum, { rate }) => sum + rate, 0);
    t.is(tries.at(-1).slot, slot);
    t.true(bits >= 20 && bits - tries.at(-1).rate < 20);
  }
  near(t, result.eer, (6 * 20 * 2) / (4000 * result.area), 1e-12);
  t.is(result.delaySlots.max, Math.max(...deliveries.map(({ slot, bornSlot }) => slot + 1 - bornSlot)));
});

test('a full buffer and a lifetime drop messages, and each drop is counted', async (t) => {
  const unreachable = { 'routing.zoneRadius': 1 };
  const full = await run(pair({ everySlots: 10, count: 30 }, { ...unreachable, 'traffic.buffer': 4 }));
  t.deepEqual(full.messages, { generated: 30, delivered: 0, inNetwork: 4, dropped: 26 });
  t.is(full.drops.bufferFull, 26);
  const expired = await run(pair({ everySlots: 10, count: 30 }, { ...unreachable, 'traffic.lifetimeSlots': 100 }));
  t.like(expired.flows[0], { generated: 30, dropped: 30, deliveryRatio: 0, drops: { expired: 30 } });
  const hurried = await run(pair({ everySlots: 100 }, { 'traffic.lifetimeSlots': 90 }));
  t.true(hurried.messages.delivered > 0 && hurried.drops.expired > 0 && hurried.delaySlots.max <= 90);
});

test('a relay drops beyond its limit, and accepts beyond the mark without one', async (t) => {
  const overrides = { 'traffic.buffer': 5, 'traffic.messageBits': 2 };
  const [open, limited] = [await run(small(overrides)), await run(small({ ...overrides, 'traffic.bufferLimit': 5 }))];
  t.true(open.messages.dropped === 0 && open.messages.inNetwork > 60 * 5);
  t.true(limited.drops.bufferFull > 0 && limited.messages.inNetwork <= 60 * 5);
});

test('Poisson traffic comes at its rate', async (t) => {
  const { messages } = await run(small({ slots: 1000, traffic: { model: 'poisson', everySlots: 100 } }));
  nearShare(t, messages.generated, 600, SIGMAS / Math.sqrt(600));
});

test('an opportunistic hop always brings a message closer, or delivers it', async (t) => {
  const { messages, result } = await traced(
    t,
    torus(60, { slots: 500, 'topology.poisson.wrap': false, 'traffic.messageBits': 3, 'traffic.buffer': 3 }),
    { trace: { fromSlot: 200 } },
  );
  const { x, y } = (await import('#src/scenario/plan/site.js')).buildSite(result.scenario);
  const remaining = (node, { destination }) => Math.hypot(x[node] - x[destination], y[node] - y[destination]);
  t.true(messages.length > 100 && result.hops.max > 2);
  t.true(messages.every((hop) => remaining(hop.node, hop) < remaining(hop.from, hop)));
});

test('messages in flight do not starve a saturated source', async (t) => {
  // No message is ever decoded, so each node ends with a full buffer, less the one that has just left it.
  const traffic = { model: 'saturated', buffer: 5, messageBits: 1e6 };
  const { result, transmissions } = await traced(t, small({ traffic }));
  const inFlight = new Set(transmissions.filter(({ message }) => message).map(({ node, relay }) => `${node} ${relay}`));
  const waiting = result.messages.inNetwork - inFlight.size;
  t.true(
    inFlight.size > 60 && waiting >= 4 * 60 && waiting <= 5 * 60,
    `${inFlight.size} in flight, ${waiting} waiting`,
  );
});
