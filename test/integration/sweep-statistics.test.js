import test from 'ava';
import { sweep } from 'wanet';
import { covers, knownAdorp, knownScenario } from '../study/sweep/known-value.js';
import { tablesIn } from '../study/sweep/workspace.js';
import { folderWith } from '../support/folder.js';

test('95% intervals cover a known value about 95% of the time', async (t) => {
  const scenario = knownScenario({ nodes: 3, slots: 100 });
  const known = knownAdorp(scenario);
  const trials = 300;
  let hits = 0;
  for (let trial = 0; trial < trials; trial++) {
    const { summary } = await sweep({ ...scenario, seed: 3 * trial }, { runs: 3, workers: 0 });
    hits += covers(summary[0].adorp, known);
  }
  // Three standard errors. The normal quantile in place of Student's would give 81%.
  t.true(Math.abs(hits / trials - 0.95) < 3 * Math.sqrt((0.95 * 0.05) / trials), `${hits} of ${trials}`);
});

test('workers do not move the point at which a sweep is precise enough', async (t) => {
  const tablesWith = async (workers) => {
    const options = { vary: { slots: [30, 600] }, precision: 0.08, runs: 4, workers, outDir: folderWith(t) };
    await sweep(knownScenario({ nodes: 3, slots: 100 }), options);
    return tablesIn(options.outDir);
  };
  t.deepEqual(await tablesWith(2), await tablesWith(0));
});
