import test from 'ava';
import { run, withOverrides } from 'wanet';
import { near } from '../../support/expect.js';
import { direct, distanceForSnr, packetScenario, runStack } from '../../support/packets.js';

const LINE = [0, 80, 160, 240].map((x) => [x, 0]);
const flow = (to, keys = {}) => ({
  traffic: { model: 'flows', flows: [{ from: 0, to, everySeconds: 0.1, count: 1 }], ...keys },
});
const fateIn = ({ undelivered: [{ fate, lastNode, hops }] }) => `${fate} at ${lastNode} after ${hops}`;

for (const [create, message] of [
  [(node) => ({ held: () => void node.send(-1, new Uint8Array(1)) }), /node 0 .* called send outside its hooks/],
  [(node) => ({ held: () => void node.random() }), /called random outside its hooks/],
  [(node) => ({ onStart: () => Promise.resolve().then(() => node.setTimer(0, 1)) }), /called setTimer outside/],
  [() => ({ held: () => new Uint8Array(8) }), /in held: it must return a list of Uint8Arrays/],
]) {
  test(`a stack that would fail in silence ends the run: ${message.source}`, async (t) => {
    const running = runStack(t, create, LINE, { 'routing.onAgentFailure': 'crash-node' });
    await t.throwsAsync(running, { name: 'RunError', message });
  });
}

test('a message that came late stays expired, though other copies go farther or are held', async (t) => {
  const flood = (node) => {
    const kept = [];
    const take = ({ bytes }) => {
      if (node.address === 1) node.deliver(bytes);
      if (kept.push(bytes) === 1) node.send(-1, bytes);
    };
    return { onMessage: take, onFrame: take, held: () => kept };
  };
  const result = await runStack(t, flood, LINE, flow(1, { lifetimeSeconds: 0.0001 }));
  t.is(fateIn(result), 'expired at 1 after 1');
  t.is(result.badDeliveries.duplicate, 1);
});

test('a message that dies with its node counts as crashed, wherever in the node it was', async (t) => {
  const crashAt = (fromSeconds) => ({
    ...flow(3),
    'radio.cca': 'off',
    faults: [{ type: 'crash', nodes: [0], fromSeconds }],
  });
  t.is(fateIn(await runStack(t, direct, LINE, crashAt(0.002))), 'crashed at 0 after 0', 'between two attempts');
  const keeps = (node) => {
    const kept = [];
    return { onMessage: ({ bytes }) => kept.push(bytes) && node.send(3, bytes), held: () => kept };
  };
  t.is(fateIn(await runStack(t, keeps, LINE, crashAt(0.5))), 'crashed at 0 after 0', 'after its MAC gave up');
  const throws = (node) => ({ onMessage: ({ bytes }) => node.send(1, bytes), onFrame: () => node.missing() });
  const failed = await runStack(t, throws, LINE, { ...flow(3), 'routing.onAgentFailure': 'crash-node' });
  t.is(fateIn(failed), 'crashed at 1 after 1', 'in the hook that failed');
});

test('a message is followed through nodes that overheard it', async (t) => {
  const opportunist = (node) => ({
    onStart: () => node.setRadio({ overhears: node.address === 1 }),
    onMessage: ({ bytes }) => node.send(3, bytes),
    onOverheard: ({ bytes }) => node.send(2, bytes),
    onFrame: ({ bytes }) => node.deliver(bytes),
  });
  const { hops, warnings } = await runStack(t, opportunist, LINE, flow(2));
  t.deepEqual([hops.histogram, warnings], [[[2, 1]], []]);
});

test('a message that is broadcast and then handed to a neighbour was last at that neighbour', async (t) => {
  const twice = (node) => ({ onMessage: ({ bytes }) => [-1, 1].map((to) => node.send(to, bytes)) });
  t.is(fateIn(await runStack(t, twice, LINE, flow(3))), 'unreported at 1 after 1');
});

test('a frame that would have failed alone is too weak, whatever else befell it', async (t) => {
  const toSleeper = (node) => ({
    onStart: () => (node.address === 0 ? node.send(-1, new Uint8Array(83)) : node.setRadio({ isOn: false })),
    onSent: () => node.send(-1, new Uint8Array(83)),
  });
  const { lost } = (await runStack(t, toSleeper, [LINE[0], [distanceForSnr(-1), 0]], { seconds: 5 })).frames.broadcast;
  const count = lost.tooWeak + lost.deaf;
  // 800 bits, each wrong with the chance that the standard gives at −1 dB.
  const survival = (1 - 1.149e-3) ** 800;
  near(t, lost.deaf / count, survival, 4 * Math.sqrt((survival * (1 - survival)) / count));
});

test("a change to a result's scenario gives what the same change to the user's scenario gives", async (t) => {
  const own = { 'radio.sendingMilliamps': 5, 'channel.linkBudget.txPowerDbm': 2, 'routing.stack': 'flood' };
  const given = packetScenario(LINE, { ...own, 'radio.chip': 'cc2420' });
  const saved = JSON.parse(JSON.stringify((await run(given)).scenario));
  const filled = async (scenario, change) => {
    const { radio, channel, routing, knowledge } = (await run(withOverrides(scenario, change))).scenario;
    return { radio, channel, routing, knowledge };
  };
  for (const change of [
    { 'radio.chip': 'at86rf231' },
    { 'radio.model': 'lora', 'radio.chip': 'sx1276', 'radio.rssi.stepDb': 2 },
    { 'channel.alpha': 2.5 },
  ])
    t.deepEqual(await filled(saved, change), await filled(given, change));
});

test('an acknowledgement that is sent raw counts as a broadcast', async (t) => {
  const acks = (node) => ({
    onStart() {
      node.setRadio({ isRaw: true, readsHeaders: true });
      if (node.address === 1) node.sendRaw(Uint8Array.of(2, 0, 7));
    },
  });
  const { frames } = await runStack(t, acks, LINE);
  t.like(frames, { acks: { sent: 0, received: 0 }, broadcast: { sent: 1, received: 2 } });
});
