import { join } from 'node:path';
import test from 'ava';
import { buildAgent, run } from 'wanet';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { acrossGrid } from '../support/routing.js';

test('wanet_route gives the same fingerprint as a program, and with two workers', async (t) => {
  const { file } = await buildAgent(join(ROOT, 'agents/c/greedy.c'), { cc: 'gcc', out: folderWith(t) });
  const program = await run(acrossGrid(`exec:${file}`), { allowExec: true, workers: 2 });
  const module = await run(acrossGrid(join(ROOT, 'agents/greedy.ts')), { workers: 0 });
  t.like(program, { fingerprint: module.fingerprint, forwarding: module.forwarding, messages: { delivered: 10 } });
  t.is(program.scenario.routing.forwarding, 'agent');
});

/** By the first message, each node has travelled the side of the square. */
function roaming(mobility, knowledge = {}) {
  const flows = Array.from({ length: 40 }, (_, from) => ({
    from,
    to: 99 - from,
    everySlots: 2000,
    count: 2,
    startSlot: 10_000 + 50 * from,
  }));
  const topology = { poisson: { meanNodes: 100, exactCount: true, wrap: false } };
  return run({ warmupSlots: 10_000, slots: 9000, topology, mobility, knowledge, traffic: { model: 'flows', flows } });
}

test('among 100 nodes that have left their homes, 95% of messages arrive in 1.5 times the hops of still ones', async (t) => {
  const waypoint = { model: 'waypoint', speed: 1 };
  const results = [
    await roaming({ model: 'static' }),
    await roaming(waypoint),
    await roaming(waypoint, { locationAgeSlots: 'off' }),
  ];
  for (const { messages, hops } of results)
    t.log(`${messages.delivered} of ${messages.generated}, ${hops.mean.toFixed(2)} hops`);
  const [still, served, unserved] = results;
  t.true(served.messages.delivered >= 0.95 * 80);
  t.true(served.hops.mean <= 1.5 * still.hops.mean);
  t.true(unserved.messages.delivered < 0.8 * 80);
});
