import { join } from 'node:path';
import test from 'ava';
import { AgentError, checkAgent, decisionAt, probe, readTrace, run, score } from 'wanet';
import { packDecision } from '#src/report/replay/pack.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { listed, traced } from '../support/scenarios.js';

const GREEDY = join(ROOT, 'agents/greedy.ts');
const LINE = [0, 1, 2].map((x) => [x, 0]);
/** From 0 to 3 by way of 1, which is the shorter way, or of 2. */
const DIAMOND = [
  [0, 0],
  [1, 0],
  [1, 0.9],
  [2, 0],
];

const agentWith = (t, router) =>
  join(folderWith(t, { 'mine.js': `export default { create: ({ address, random }) => (${router}) };` }), 'mine.js');
const crossing = (points, agent, overrides) =>
  listed(points, {
    slots: 700,
    warmupSlots: 100,
    'channel.snrDb': 20,
    routing: { agent, zoneRadius: 1.5 },
    traffic: { model: 'flows', messageBits: 5, flows: [{ from: 0, to: points.length - 1, everySlots: 40, count: 5 }] },
    ...overrides,
  });
const relaysOf = (transmissions, node) =>
  [...new Set(transmissions.filter((frame) => frame.node === node && frame.message).map(({ relay }) => relay))].sort();
/** Towards 3 by way of 2. */
const LONG_WAY = 'view.address.subarray(0, view.count).indexOf(address === 0 ? 2 : 3)';

for (const forwarding of ['opportunistic', 'queue-aware', 'agent']) {
  for (const router of ['{ choose: () => -1 }', '{ score: () => -Infinity }', '{ choose: () => -1, score: () => 1 }']) {
    test(`under ${forwarding} forwarding ${router} sends nothing, and the source says so`, async (t) => {
      const scenario = crossing(LINE, agentWith(t, router), { 'routing.forwarding': forwarding, slots: 200 });
      const { result, decisions } = await traced(t, scenario);
      t.like(result, { messages: { generated: 5, inNetwork: 5 }, transmissions: { withRelay: 0 } });
      t.true(decisions.length > 0 && decisions.every(({ relay }) => relay === null));
      t.deepEqual(result.forwarding.stuck, [{ node: '0', cause: 'agent' }]);
      t.regex(result.warnings.join(), /no hop may take the messages that wait at 0: the agent/);
    });
  }
}

test('a neighbour that is ruled out gets no frame, however useful it would be', async (t) => {
  for (const metric of ['1', '-view.distance[index]']) {
    const agent = agentWith(t, `{ score: (view, index) => (view.address[index] === 1 ? -Infinity : ${metric}) }`);
    const { result, transmissions } = await traced(t, crossing(DIAMOND, agent));
    t.is(result.messages.delivered, 5);
    t.false(transmissions.some(({ relay }) => relay === 1));
    t.is((await run(crossing(LINE, agent))).forwarding.carried, 0);
  }
});

test('an override is counted, traced, replayed and warned of', async (t) => {
  const backwards = agentWith(t, '{ choose: (view) => (view.count > 0 ? 0 : -1) }');
  const outDir = folderWith(t);
  const result = await run(crossing(LINE, backwards), { outDir, trace: { file: join(outDir, 'trace.msgpack') } });
  const trace = readTrace(outDir);
  const weighed = [...trace.records()].filter(({ agentRelay }) => agentRelay !== undefined);
  const overridden = weighed.filter(({ relay, agentRelay }) => relay !== agentRelay);
  t.like(result.forwarding, { weighed: weighed.length, overridden: overridden.length });
  t.deepEqual(
    overridden,
    weighed.filter(({ node }) => node === 1),
  );
  t.like(decisionAt(trace, 1, overridden[0].slot), { relay: '2', agentRelay: '0' });
  t.regex(result.warnings.join(), /queue-aware forwarding weighed the answers of mine\.js/);
  t.is(packDecision(overridden[0], 1).at(-1), 0);
  const builtIn = await run(crossing(LINE, 'nn'));
  t.true(builtIn.forwarding.overridden > 0);
  t.notRegex(builtIn.warnings.join(), /weighed/);
});

test('under agent forwarding a plain choose is obeyed, for the oldest message', async (t) => {
  const agent = agentWith(t, `{ choose: (view) => ${LONG_WAY} }`);
  const overrides = { 'routing.forwarding': 'agent', 'traffic.flows.0.everySlots': 1 };
  const { result, transmissions, messages } = await traced(t, crossing(DIAMOND, agent, overrides));
  t.deepEqual([relaysOf(transmissions, 0), relaysOf(transmissions, 2)], [[2], [3]]);
  t.deepEqual(
    messages.filter(({ event }) => event === 'delivered').map(({ message }) => message),
    ['0:0', '0:1', '0:2', '0:3', '0:4'],
  );
  t.like(result.forwarding, { weighed: 0, overridden: 0 });
});

test('route is told of the message, is obeyed, and makes agent forwarding the default', async (t) => {
  const agent = agentWith(t, `{ route: (view) => ${LONG_WAY} }`);
  const { result, decisions, file } = await traced(t, crossing(DIAMOND, agent));
  const toldAt = (node) => decisions.find((record) => record.node === node && record.routed).routed;
  t.deepEqual(toldAt(0), { source: 0, destination: 3, x: 2, y: 0, from: -1, hops: 0, ageSlots: 0 });
  t.like(toldAt(2), { source: 0, destination: 3, x: 2, y: 0, from: 0, hops: 1 });
  t.deepEqual([result.scenario.routing.forwarding, result.hops.histogram], ['agent', [[2, 5]]]);
  t.deepEqual(readTrace(file).header.scenario, JSON.parse(JSON.stringify(result.scenario)));
  const warnings = [];
  const overruled = crossing(DIAMOND, agent, { 'routing.forwarding': 'queue-aware' });
  t.is((await run(overruled, { onWarning: (warning) => warnings.push(warning) })).fingerprint, result.fingerprint);
  t.regex(warnings.join(), /queue-aware has no effect/);
});

test('a dropped message is counted, and a held one does not block the next', async (t) => {
  const agent = agentWith(t, '{ route: (view, { destination }) => [0, -1, -2, 0][destination] }');
  const flows = [1, 2, 3].map((to) => ({ from: 0, to, everySlots: 1, count: 2 }));
  const result = await run(
    crossing(
      [
        [0, 0],
        [9, 0],
        [9, 9],
        [1, 0],
      ],
      agent,
      { 'traffic.flows': flows },
    ),
  );
  t.like(result.flows, [{ inNetwork: 2 }, { dropped: 2, drops: { agent: 2 } }, { delivered: 2 }]);
});

test('an agent that keeps changing its mind is followed, and each relay keeps what it has gathered', async (t) => {
  const agent = agentWith(t, `{ route: (view) => (address === 0 ? Math.floor(random() * view.count) : ${LONG_WAY}) }`);
  const overrides = { 'traffic.messageBits': 40, 'traffic.flows.0.count': 1 };
  const { transmissions, messages } = await traced(t, crossing(DIAMOND, agent, overrides));
  const { node, slot } = messages.find(({ event }) => event === 'relayed');
  const tries = transmissions.filter((frame) => frame.node === 0 && frame.message && frame.relay === node);
  const bits = tries.reduce((sum, { rate }) => sum + rate, 0);
  t.deepEqual([relaysOf(transmissions, 0), tries.at(-1).slot], [[1, 2], slot]);
  t.true(bits >= 40 && bits - tries.at(-1).rate < 40);
});

test('a wrong answer from route ends the run, and score replays it from the saved message', async (t) => {
  const agent = agentWith(t, '{ route: (view, { destination }) => (destination === 2 ? -3 : -1) }');
  const { knowledge } = await t.throwsAsync(run(crossing(LINE, agent)), {
    instanceOf: AgentError,
    message: /routed to -3/,
  });
  await t.throwsAsync(score(knowledge, agent), { message: /routed to -3/ });
  t.is((await score(knowledge, GREEDY)).relay, '1');
});

test('the check tries route on awkward messages, and the probe measures it', async (t) => {
  const trusting = agentWith(t, '{ route: (view, { hops }) => (hops > 255 ? view.count : -1) }');
  const { checks } = await checkAgent(trusting, { trials: 10 });
  t.like(checks[0], { passed: false, knowledge: { message: { hops: 1_000_000 } } });
  const nearest = agentWith(
    t,
    '{ route: ({ distance, count }) => distance.indexOf(Math.min(...distance.subarray(0, count))) }',
  );
  const { adorp } = await probe(undefined, { agents: ['nn', nearest], trials: 100 });
  t.deepEqual(adorp[nearest], adorp.nn);
});
