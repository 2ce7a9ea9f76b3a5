import { join } from 'node:path';
import test from 'ava';
import { mergeSweeps, sweep } from 'wanet';
import { folderWith } from '../../support/folder.js';
import { knownScenario } from './known-value.js';
import { tablesIn } from './workspace.js';

const SCENARIO = knownScenario({ nodes: 3, slots: 100 });
const OPTIONS = { vary: { slots: [30, 600] }, precision: 0.08, runs: 4, workers: 0 };

test('a noisy point gets more runs, until every interval is as narrow as asked', async (t) => {
  const { summary, missing } = await sweep(SCENARIO, OPTIONS);
  t.is(missing, 0);
  t.true(summary[0].runs > 3 * summary[1].runs);
  for (const { adorp, precisionReached } of summary) {
    t.true(precisionReached);
    t.true(adorp.ci95[1] <= 1.08 * adorp.mean);
  }
});

test('it gives up at the most runs, and where there is nothing to measure', async (t) => {
  const capped = await sweep(SCENARIO, { precision: 1e-4, maxRuns: 13, workers: 0 });
  t.like(capped.summary, [{ runs: 13, precisionReached: false }]);
  const empty = await sweep(SCENARIO, { precision: 0.1, precisionOf: 'eer', workers: 0 });
  t.like(empty.summary, [{ runs: 10, precisionReached: false }]);
});

test('shards, an interruption and runs saved earlier do not move the stopping point', async (t) => {
  const folder = folderWith(t);
  const into = (name, more) => sweep(SCENARIO, { ...OPTIONS, outDir: join(folder, name), ...more });
  await into('plain');
  await into('ahead', { precision: undefined, runs: 40 });
  await into('ahead');
  const controller = new AbortController();
  const cut = await into('resumed', {
    signal: controller.signal,
    onProgress: (done) => done > 10 && controller.abort(),
  });
  t.true(cut.missing > 0);
  await into('resumed');
  for (const index of [1, 2]) await into(`part${index}`, { shard: { index, count: 2 } });
  mergeSweeps([join(folder, 'part1'), join(folder, 'part2')], { outDir: join(folder, 'merged') });
  for (const name of ['ahead', 'resumed', 'merged']) {
    t.deepEqual(tablesIn(join(folder, name)), tablesIn(join(folder, 'plain')), name);
  }
});
