import test from 'ava';
import { run } from 'wanet';
import { near } from '../../support/expect.js';
import { direct, packetScenario, runStack } from '../../support/packets.js';

const pair = (metres) => [
  [0, 0],
  [metres, 0],
];
const flowOf = (flow, keys) => ({ model: 'flows', flows: [{ from: 0, to: 1, everySeconds: 1, ...flow }], ...keys });
const runPair = (metres, overrides) => run(packetScenario(pair(metres), overrides), { workers: 0 });
const warns = ({ warnings }, pattern) => warnings.some((warning) => pattern.test(warning));

test('the split-network warning goes by the drawn shadow', async (t) => {
  const outcomes = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const overrides = { seed, seconds: 10, 'channel.shadowing.sigmaDb': 12, 'routing.stack': 'flood' };
    const result = await runPair(125, { ...overrides, traffic: flowOf() });
    const isSplit = warns(result, /falls into 2 parts.* 125 m with a shadow of/);
    t.is(isSplit, result.messages.delivered === 0, `seed ${seed}`);
    outcomes.add(isSplit);
  }
  t.is(outcomes.size, 2);
});

test('the default density gets a warning on a packet radio, with one that ends it', async (t) => {
  const runAt = (poisson) =>
    run({ seconds: 1, warmupSeconds: 0, topology: { poisson }, radio: { model: 'ieee802154' } }, { workers: 0 });
  const [warning] = (await runAt({ meanNodes: 10 })).warnings;
  const density = Number(/one node a square metre.*density=(.*)$/.exec(warning)[1]);
  t.is(density, 0.005);
  t.false(warns(await runAt({ meanNodes: 10, density }), /density/));
});

test("LoRa's default fading outlasts a frame at every spreading factor", async (t) => {
  for (const spreadingFactor of [7, 12]) {
    const result = await runPair(100, { radio: { model: 'lora', spreadingFactor }, channel: {}, traffic: flowOf() });
    t.false(warns(result, /fading changes/));
  }
});

test('a drain lets the last messages arrive, and must leave time for some', async (t) => {
  const slow = { radio: { model: 'lora', spreadingFactor: 12 }, 'routing.stack': 'flood' };
  const messagesWith = async (seconds, drainSeconds) =>
    (await runPair(100, { ...slow, seconds, traffic: flowOf({ everySeconds: 19.8 }, { drainSeconds }) })).messages;
  t.like(await messagesWith(60, 0), { generated: 4, delivered: 3 });
  t.like(await messagesWith(90, 30), { generated: 4, delivered: 4 });
  await t.throwsAsync(messagesWith(60, 60), { message: /traffic.drainSeconds: leaves no time for messages/ });
});

for (const stack of ['collect', 'aodv', 'geographic']) {
  test(`${stack} sends no message past its lifetime, and those that wait count as expired`, async (t) => {
    const traffic = flowOf({ everySeconds: 0.1, count: 5, startSeconds: 5 }, { lifetimeSeconds: 0.2 });
    const outage = { type: 'crash', nodes: [1], untilSeconds: 6 };
    for (const seconds of [5.9, 30]) {
      const result = await runPair(10, { seconds, traffic, faults: [outage], 'routing.stack': stack });
      t.like(result, { messages: { generated: 5, inNetwork: 0 }, drops: { expired: 5 } });
      t.is(result.mac.sent, result.overhead.controlFrames);
    }
  });
}

test('flood repeats no message past its lifetime', async (t) => {
  const sentWith = async (keys) =>
    (await runPair(5000, { seconds: 5, traffic: flowOf({}, keys), 'routing.stack': 'flood' })).mac.sent;
  t.deepEqual([await sentWith({}), await sentWith({ lifetimeSeconds: 0.01 })], [15, 5]);
});

test("on LoRa a stack's acknowledgements are no frames of a delivery, and ack-loss takes them", async (t) => {
  const traffic = flowOf({ everySeconds: 20, count: 200 });
  const scenario = { seconds: 4100, radio: { model: 'lora' }, 'routing.stack': 'collect', traffic };
  const messageFrames = ({ overhead, messages }) =>
    overhead.framesPerDelivery - overhead.controlFrames / messages.delivered;
  const plain = await runPair(10, scenario);
  near(t, messageFrames(plain), 1, 0.02);
  t.is(plain.overhead.stackAcks, 200);
  const lossy = await runPair(10, { ...scenario, faults: [{ type: 'ack-loss', probability: 0.5 }] });
  // Geometric tries, of mean 2 and variance 2.
  near(t, messageFrames(lossy), 2, 4 * Math.sqrt(2 / 200));
  t.deepEqual(lossy.warnings, []);
});

test('a key or a fault that cannot act on the stack is pointed out', async (t) => {
  const faults = [
    { type: 'ack-loss', probability: 0.5 },
    { type: 'position-error', sigma: 3 },
  ];
  const keys = { 'routing.zoneRadius': 20, 'knowledge.assume.dopplerHz': 3, faults };
  const flooded = await runPair(10, { ...keys, 'routing.stack': 'flood' });
  const causes = [/zoneRadius has no effect/, /assume has no effect/, /only broadcasts/, /never fire: no position/];
  for (const cause of causes) t.true(warns(flooded, cause), String(cause));
  t.false(warns(await runPair(10, keys), /no effect|never fire/));

  const own = await runStack(t, direct, pair(10), { radio: { model: 'lora' }, faults, traffic: flowOf() });
  t.true(warns(own, /ack-loss fault lost nothing.*withAcks/));
});
