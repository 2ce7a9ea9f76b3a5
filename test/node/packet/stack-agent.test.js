import { join } from 'node:path';
import test from 'ava';
import bessel from 'bessel';
import { createEmulation, decisionAt, readTrace, score } from 'wanet';
import { ROOT } from '../../support/cli.js';
import { agentFile, flow, hopsOf, line, network, runNetwork } from '../../support/geographic.js';
import { grid, runStack } from '../../support/packets.js';
import { traced } from '../../support/scenarios.js';

const DIAMOND = [
  [0, 0],
  [80, 10],
  [80, -50],
  [160, 0],
];

async function runAgent(t, create, points, overrides = {}) {
  const logs = points.map(() => []);
  const onLog = ({ node, text }) => logs[node].push(JSON.parse(text));
  return { ...(await runNetwork(points, { 'routing.agent': agentFile(t, create), ...overrides }, { onLog })), logs };
}

test('"no relay" is final, and the run says why nothing moves', async (t) => {
  const overrides = { ...flow(0, 1), 'routing.options.holdBeacons': 1 };
  const result = await runAgent(t, () => ({ choose: () => -1 }), line(2), overrides);
  t.like(result, { frames: { unicast: { sent: 0 } }, drops: { agent: 10 } });
  t.deepEqual(result.forwarding.stuck, [{ node: '0', cause: 'agent' }]);
  t.regex(result.warnings.join(), /no hop may take the messages that wait at 0: the agent answers/);
});

test('a neighbour that is ruled out gets no frame, not even on a walk', async (t) => {
  const shuns = () => ({ score: (view, index) => (view.address[index] === 1 ? -Infinity : 1) });
  t.deepEqual(hopsOf(await runAgent(t, shuns, DIAMOND, flow(0, 3))), ['0>2', '2>3']);
  const blocked = await runAgent(t, shuns, [...line(3), [-90, 0]], flow(0, 2, 1));
  t.like(blocked.perNode[1], { sent: blocked.perNode[1].controlFrames });
  t.is(blocked.messages.delivered, 0);
  t.true(blocked.frames.unicast.sent >= 2, 'it walked to node 3 and back');
});

test('route is obeyed, though it leads away, and is told of the message', async (t) => {
  const roundabout = ({ address, log }) => ({
    route(view, message) {
      log(JSON.stringify(message));
      return view.address.indexOf([2, 3, 1][address]);
    },
  });
  const result = await runAgent(t, roundabout, DIAMOND, flow(0, 3, 1));
  t.like(result, { hops: { mean: 3 }, forwarding: { carried: 3, weighed: 0 }, warnings: [] });
  t.is(result.logs[1].length, 1);
  t.like(result.logs[1][0], { source: 0, destination: 3, x: 160, y: 0, from: 2, hops: 2 });
  t.is((await runAgent(t, () => ({ route: () => -2 }), line(2), flow(0, 1))).drops.agent, 10);
});

test('weighing a user’s agent is counted, traced and warned of', async (t) => {
  const lowest = agentFile(t, () => ({ choose: (view) => (view.count > 0 ? 0 : -1) }));
  const { result, decisions, file } = await traced(t, network(line(3), { ...flow(0, 2), 'routing.agent': lowest }));
  t.like(result.forwarding, { carried: 20, weighed: 20, overridden: 10 });
  t.regex(result.warnings.join(), /the stack weighed the answers of mine .* route\(view, message\)/);
  t.is(decisions.filter(({ relay, agentRelay }) => relay === 2 && agentRelay === 0).length, 10);
  const { knowledge } = decisionAt(readTrace(file), '1', decisions.at(-1).slot);
  t.is((await score(knowledge, lowest)).relay, '0');
});

test('the view holds the measured gain, its age, and the correlation that the node assumes', async (t) => {
  const fading = { 'channel.fading': { model: 'jakes', dopplerHz: 0.001 }, 'knowledge.assume.dopplerHz': 1 };
  const { decisions, result } = await traced(t, network(grid(2, 20), { ...flow(0, 3), ...fading }));
  t.true(decisions.length >= 10);
  for (const { belief, truth } of decisions) {
    for (const [index, gain] of belief.gain.entries()) {
      const ageSeconds = belief.ageSlots[index] * result.scenario.slotSeconds;
      t.true(Math.abs(Math.sqrt(gain) - Math.sqrt(truth.gain[index])) < 0.02 && ageSeconds < 2.5);
      t.true(Math.abs(belief.correlation[index] - Math.abs(bessel.besselj(2 * Math.PI * ageSeconds, 0))) < 1e-9);
      t.is(belief.dx[index], truth.dx[index]);
    }
  }
});

test('a wrong position or exponent changes the gain, and not the signal', async (t) => {
  const tells = ({ log }) => ({
    choose(view) {
      log(JSON.stringify([view.signal[0] * 50 ** 3, view.gain[0] / view.distance[0] ** 4 / view.signal[0]]));
      return 0;
    },
  });
  const wrong = { 'knowledge.assume.alpha': 4, faults: [{ type: 'position-error', sigma: 5 }] };
  const { logs } = await runAgent(t, tells, line(2, 50), { ...flow(0, 1, 1), ...wrong });
  t.true(logs[0][0].every((ratio) => Math.abs(ratio - 1) < 1e-9));
});

test('beacons carry the agent’s bytes, it hears of outcomes, and a restart makes it anew', async (t) => {
  const chatty = ({ address, network, log }) => ({
    score: () => 1,
    onStart: () => log(JSON.stringify(['start', network.pTx])),
    fillBeacon: (bytes) => bytes.fill(200 + address),
    onBeacon: ({ address, x, gain, bytes }) => log(JSON.stringify(['beacon', address, x, gain.toFixed(6), bytes[7]])),
    onOutcome: ({ relayAddress, acknowledged }) => log(JSON.stringify(['outcome', relayAddress, acknowledged])),
  });
  const faults = [{ type: 'crash', nodes: ['1'], fromSeconds: 1.1, untilSeconds: 2 }];
  const { logs } = await runAgent(t, chatty, line(2), { ...flow(0, 1, 2), faults, 'routing.options.holdBeacons': 9 });
  t.deepEqual([...new Set(logs[0].map(String))].sort(), [
    'beacon,1,90,1.000000,201',
    'outcome,1,false',
    'outcome,1,true',
    'start,0.001',
  ]);
  t.is(logs[1].filter(([kind]) => kind === 'start').length, 2);
});

test('C routes as its twin does, on a worker too, and its cost is reported', async (t) => {
  const across = (agent, workers) => runNetwork(grid(3, 70), { ...flow(0, 8), 'routing.agent': agent }, { workers });
  const compiled = await across(join(ROOT, 'agents/c/greedy.c'), 2);
  t.like(compiled, { deliveryRatio: 1, fingerprint: (await across('greedy', 0)).fingerprint });
  t.true(compiled.agents[0].cost.meanInstructions > 50);
});

test('a failing agent is named, and may take only its node with it', async (t) => {
  const wild = ({ address }) => ({ choose: () => (address === 1 ? 7 : 0) });
  const message = /"geographic" failed on node 1 at .*: its agent "mine" failed: it chose 7/;
  await t.throwsAsync(runAgent(t, wild, line(3), flow(0, 2)), { message });
  const { agentFailures } = await runAgent(t, wild, line(3), { ...flow(0, 2), 'routing.onAgentFailure': 'crash-node' });
  t.like(agentFailures, [{ node: '1' }]);
});

test('an agent that no stack asks gets a warning, and no row', async (t) => {
  const result = await runNetwork(line(2), { routing: { stack: 'flood', agent: 'nbo' } });
  t.like(result, { agents: { length: 0 }, forwarding: undefined, warnings: { length: 1 } });
  t.regex(result.warnings[0], /no stack asked the agent nbo/);
  t.deepEqual((await runNetwork(line(2), { 'routing.stack': 'flood' })).warnings, []);
});

test('a stack’s own view holds only announced neighbours in the zone, until they fall silent or are forgotten', async (t) => {
  const announces = (node) => {
    const show = () => node.log(JSON.stringify([...node.agent.view().address.subarray(0, node.agent.view().count)]));
    return {
      onStart: () => node.setTimer(0, node.address === 0 ? 100_000 : 10_000 * node.address),
      onTimer(id) {
        if (node.address > 0) return node.send(0, new Uint8Array(1));
        if (id === 1) node.agent.forget(1);
        show();
        if (id < 2) node.setTimer(id + 1, 100_000);
      },
      onFrame({ from, bytes }) {
        const announcement = { x: from === 3 ? 500 : 10, y: 0, load: 0, bytes, lifetimeUs: 250_000 };
        if (from < 4) node.agent.noteBeacon(from, announcement);
      },
    };
  };
  t.deepEqual((await runStack(t, announces, line(5, 10))).logs[0], [[1, 2], [2], []]);
});

test('knowledgeOf gives the view beside all that the radio has heard', async (t) => {
  const emulation = await createEmulation(network(line(3)), { workers: 0 });
  t.teardown(() => emulation.close());
  await emulation.step(62_500);
  const { neighbours, heard } = await emulation.knowledgeOf('1');
  t.like(neighbours, [
    { id: '0', x: 0, correlation: 1, ageSlots: heard[0].ageSlots },
    { id: '2', x: 180, correlation: 1, ageSlots: heard[1].ageSlots },
  ]);
});
