import { join } from 'node:path';
import test from 'ava';
import { createEmulation, run, score } from 'wanet';
import { allFinite, near, SIGMAS } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { listed, small, torus, traced, withoutTiming } from '../support/scenarios.js';
import { BUSIEST, isSameOnWorkers, VARIANTS } from './on-workers.js';

test(`0 and 2 workers give the same result and trace with ${BUSIEST}`, (t) =>
  isSameOnWorkers(t, VARIANTS[BUSIEST], [2]));

test('the seed and the agent change the fingerprint, and agents on one seed meet the same coins', async (t) => {
  const [base, reseeded, other] = await Promise.all(
    [{}, { seed: 2 }, { 'routing.agent': 'nn' }].map((change) => run(small(change))),
  );
  t.is(new Set([base, reseeded, other].map(({ fingerprint }) => fingerprint)).size, 3);
  t.is(other.transmissions.sent, base.transmissions.sent);
  t.is(other.transmissions.beaconsHeard, base.transmissions.beaconsHeard);
  near(t, base.transmissions.sent, 60 * 300 * 0.15, SIGMAS * Math.sqrt(60 * 300 * 0.15 * 0.85));
});

test("a result's scenario runs again to the same result", async (t) => {
  const first = await run(small({ 'routing.agent': 'threshold' }));
  t.deepEqual(withoutTiming(await run(JSON.parse(JSON.stringify(first.scenario)))), withoutTiming(first));
});

for (const workers of [0, 2]) {
  test(`with ${workers} workers a caller can step and read M_j without changing the run`, async (t) => {
    const scenario = small({ 'routing.agent': 'nbo-auto' });
    const emulation = await createEmulation(scenario, { workers });
    t.teardown(() => emulation.close());
    t.deepEqual((await emulation.knowledgeOf('7')).neighbours, [], 'a node starts out knowing nothing');
    for (let slot = 1; slot <= 60; slot++) {
      await emulation.step();
      t.is((await emulation.knowledgeOf(slot - 1)).slot, slot);
    }
    const knowledge = await emulation.knowledgeOf('7');
    t.true(knowledge.neighbours.length > 0 && knowledge.neighbours.every(({ ageSlots }) => ageSlots >= 1));
    t.not((await score(knowledge, 'so')).relay, null);
    t.like(await emulation.result(), { partial: true, slots: 10 });
    await emulation.step(Number.POSITIVE_INFINITY);
    t.deepEqual(withoutTiming(await emulation.result()), withoutTiming(await run(scenario)));
    await t.throwsAsync(emulation.knowledgeOf('nobody'), {
      name: 'InputError',
      message: /no node has the id "nobody"/,
    });
  });
}

test('an inspector sees that every transmission is an event of a real actor', async (t) => {
  const actors = new Set();
  let coinsWon = 0;
  const inspect = ({ type, event, actorRef }) => {
    if (type !== '@xstate.event' || event.type !== 'COIN_WON') return;
    coinsWon++;
    actors.add(actorRef);
  };
  const { transmissions } = await run(small({ warmupSlots: 0 }), { inspect });
  t.is(coinsWon, transmissions.sent);
  t.is(actors.size, 60);
  await t.throwsAsync(run(small(), { inspect, workers: 2 }), { name: 'InputError' });
});

test('different nodes run different agents', async (t) => {
  const nodes = [0, 1, 2].map((x) => ({ id: `n${x}`, x, y: 0, ...(x === 0 && { agent: 'nn' }) }));
  const { result, decisions } = await traced(t, { slots: 200, topology: { nodes } });
  t.deepEqual(result.agents, [
    { agent: 'nn', nodes: 1 },
    { agent: 'nbo', nodes: 2 },
  ]);
  for (const { node, scores } of decisions) t.true(scores.every((value) => value < 0 === (node === 0)));
});

const DEGENERATE = {
  'one node': listed([[0, 0]]),
  'an empty zone': listed(
    [
      [0, 0],
      [100, 0],
    ],
    { 'routing.zoneRadius': 1 },
  ),
  'nodes on one point': listed([
    [5, 5],
    [5, 5],
    [5, 5],
  ]),
  'some nodes on one point': listed(
    [
      [0, 0],
      [0, 0],
      [1, 0],
      [1, 0],
      [2, 1],
    ],
    { traffic: { model: 'poisson', everySlots: 50 } },
  ),
  'nodes in a line': listed([
    [0, 0],
    [1, 0],
    [2, 0],
    [3, 0],
  ]),
  'a waypoint site of no size': listed(
    [
      [1, 1],
      [1, 1],
    ],
    { 'mobility.model': 'waypoint' },
  ),
  'p = 0': torus(20, { 'mac.pTx': 0 }),
  'p = 1': torus(20, { 'mac.pTx': 1, 'knowledge.mode': 'ideal' }),
  'α just above 2': torus(20, { 'channel.alpha': 2.0001 }),
  'α = 40': torus(20, { 'channel.alpha': 40 }),
  'map coordinates': listed(
    [
      [5e5, 4e6],
      [5e5 + 1, 4e6],
      [9e5, 4e6],
      [9e5, 4e6 + 2],
    ],
    { 'routing.zoneRadius': 3 },
  ),
};

for (const [name, scenario] of Object.entries(DEGENERATE)) {
  test(`${name} gives finite results with every agent`, async (t) => {
    const agents = [
      'so',
      'bo',
      'nso',
      'nbo',
      'threshold',
      'nn',
      'so-aged',
      'nso-aged',
      'nbo-aged',
      'so-sampled',
      'nbo-auto',
      'nso-measured',
    ];
    for (const agent of agents) {
      const routing = { ...scenario.routing, agent, options: { samples: 2 } };
      const result = await run({ ...scenario, slots: 60, warmupSlots: 20, routing });
      allFinite(t, result, agent);
      t.true(result.adorp.mean >= 0, agent);
    }
  });
}

test('a worker that dies ends the run with a message', async (t) => {
  // A module's own `process` refuses to exit; the global one ends the thread.
  const fault = 'export default { create: () => ({ isDown: () => globalThis.process.exit(7) }) };';
  const module = join(folderWith(t, { 'exit.js': fault }), 'exit.js');
  const scenario = small({ faults: [{ type: 'custom', module, from: 30 }] });
  await t.throwsAsync(run(scenario, { workers: 2 }), {
    name: 'RunError',
    message: /worker \d of 2 died: it exited with code 7/,
  });
});
