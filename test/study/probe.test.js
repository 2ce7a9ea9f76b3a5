import { join } from 'node:path';
import test from 'ava';
import { probe } from 'wanet';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { referenceAdorp } from '../support/reference.js';
import { torus } from '../support/scenarios.js';
import { matchesReference, POINTS, scenarioAt } from './probe-points.js';

test('the probe matches the reference at the defaults', (t) => matchesReference(t, POINTS[0], 3000));

test("the tuned threshold lies within one step of the best on the reference's 1 dB grid", async (t) => {
  for (const point of [...POINTS.slice(0, 5), { pTx: 0.5 }, { pTx: 0.01 }, { zoneNodes: 1 }]) {
    const { thresholdDb } = await probe(scenarioAt(point), { agents: ['threshold'], trials: 1 });
    near(t, thresholdDb, referenceAdorp(point).threshold.thresholdDb, 1, JSON.stringify(point));
  }
});

test('ADORP scales as the root of the density', async (t) => {
  const at = (density) => probe(torus(300, { 'topology.poisson.density': density }), { agents: ['bo'], trials: 200 });
  near(t, (await at(0.01)).adorp.bo.mean, (await at(1)).adorp.bo.mean / 10, 1e-9);
});

test('a network in which nobody, or everybody, transmits carries nothing', async (t) => {
  for (const pTx of [0, 1]) t.is((await probe(scenarioAt({ pTx }), { trials: 5 })).adorp.so.mean, 0);
});

test('workers change no sample, also of an agent that draws at random', async (t) => {
  const scenario = torus(300, { 'routing.options': { samples: 3 } });
  const on = (workers) => probe(scenario, { agents: ['so-sampled', 'threshold', 'nn'], trials: 250, workers });
  t.deepEqual(await on(2), await on(0));
});

test('on workers an abort keeps the trials that all agents have had, and a failure keeps its M_j', async (t) => {
  const stop = new AbortController();
  const onProgress = (done) => done > 0 && stop.abort();
  const agents = ['so', 'nn'];
  const cut = await probe(undefined, { agents, trials: 1_000_000, workers: 2, signal: stop.signal, onProgress });
  t.true(cut.partial);
  t.deepEqual(cut.adorp, (await probe(undefined, { agents, trials: cut.trials, workers: 0 })).adorp);

  const folder = folderWith(t, {
    'nan.js': "export default { name: 'nan', create: () => ({ score: () => NaN }) };",
    'exit.js': "export default { name: 'exit', create: () => ({ score: () => globalThis.process.exit(7) }) };",
  });
  const failing = (file) => probe(undefined, { agents: ['nn', join(folder, file)], workers: 2 });
  const { knowledge } = await t.throwsAsync(failing('nan.js'), { message: /"nan" failed in the probe/ });
  t.true(knowledge.neighbours.length > 0);
  await t.throwsAsync(failing('exit.js'), { message: /worker 2 of 2 died: it exited with code 7/ });
});
