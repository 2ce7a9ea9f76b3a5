import test from 'ava';
import glob from 'fast-glob';
import { calibrate, ladder, loadKnowledge, loadScenario, probe, run, score, sweep } from 'wanet';
import { folderWith } from '../support/folder.js';
import { CORRECTIONS, keepsPins, namesRowSince } from './corrections.js';
import { pinsOf } from './pins.js';
import { fingerprintOf, holdsAllOf, needsCompiler, RELEASES, release } from './support.js';

const digestOf = (value) => ({ fingerprint: fingerprintOf(value) });

for (const { version, path, json } of RELEASES) {
  for (const [name, pins] of Object.entries(json('fingerprints.json'))) {
    if (needsCompiler(name)) continue;
    test.serial(`the scenario ${name} of ${version} gives the same result`, async (t) => {
      const result = await run(loadScenario(path(`scenarios/${name}.yaml`)), { workers: 0, allowExec: true });
      keepsPins(t, version, name, pinsOf(result), pins);
    });
  }

  test(`the scenario inside a result of ${version} runs again, and gives all that result's figures`, async (t) => {
    const { wanetVersion: _version, timing: _timing, warnings: _warnings, ...saved } = json('run/result.json');
    // The audit measures what packet results once left empty.
    if (saved.knowledge.gainErrorDb === null) delete saved.knowledge.gainErrorDb;
    for (const file of ['run/result.json', 'tiny.yaml']) {
      const result = await run(loadScenario(path(file)));
      if (keepsPins(t, version, 'run', pinsOf(result), pinsOf(saved))) holdsAllOf(t, result, saved);
    }
  });

  test(`the sweep of ${version} gives the same runs`, async (t) => {
    const vary = Object.fromEntries(json('sweep/sweep.json').vary.map(({ key, values }) => [key, values]));
    const { runs } = await sweep(loadScenario(path('tiny.yaml')), { vary, runs: 2, workers: 0, outDir: folderWith(t) });
    const saved = ['0-0', '0-1', '1-0', '1-1'].map((name) => json(`sweep/runs/${name}.json`).measures);
    const digest = (list) => digestOf(list.map(({ fingerprint }) => fingerprint));
    keepsPins(t, version, 'sweep', digest(runs), digest(saved));
  });
}

test('the probe of 0.1.0 gives the same estimates', async (t) => {
  const saved = release('0.1.0').json('probe.json');
  const result = await probe(undefined, { agents: ['nbo', 'nn'], trials: 500 });
  if (keepsPins(t, '0.1.0', 'probe', digestOf(result.adorp), digestOf(saved.adorp))) holdsAllOf(t, result, saved);
});

test('the rungs of the ladder of 0.1.0 keep their heights', async (t) => {
  const { path, json } = release('0.1.0');
  const saved = json('ladder.json');
  const result = await ladder(loadScenario(path('tiny.yaml')), { runs: 2 });
  const heights = ({ agents }) => saved.steps.map(({ step }) => agents.nbo.find((rung) => rung.step === step)?.adorp);
  keepsPins(t, '0.1.0', 'ladder', digestOf(heights(result)), digestOf(heights(saved)));
});

test('an M_j of 0.1.0 gets the same scores', async (t) => {
  const { path, json } = release('0.1.0');
  holdsAllOf(t, await score(loadKnowledge(path('knowledge.json')), 'so'), json('scores.json'));
});

test('the survey that 0.2.0 calibrated gives the same fit', async (t) => {
  const { path, json } = release('0.2.0');
  const { warnings: _warnings, cannotTell: _cannotTell, ...saved } = json('calibration/calibration.json');
  const result = await calibrate(path('survey/links.csv'), { layout: path('survey/layout.csv') });
  const { alpha, rssiAt1mDbm, shadowingSigmaDb, noiseFloorDbm, ci95 } = saved;
  const pins = { alpha, rssiAt1mDbm, shadowingSigmaDb, noiseFloorDbm, ci95 };
  if (keepsPins(t, '0.2.0', 'calibration', result, pins)) holdsAllOf(t, result, saved);
});

test('every correction is of a fixture', (t) => {
  const studies = ['run', 'sweep', 'probe', 'ladder', 'calibration'];
  const known = RELEASES.flatMap(({ version, json }) =>
    [...Object.keys(json('fingerprints.json')), ...studies].map((name) => `${version}/${name}.json`),
  );
  t.deepEqual(glob.sync('**', { cwd: CORRECTIONS, ignore: known }), []);
});

test('a correction can name only a single row, of a change since its release', (t) => {
  t.true(namesRowSince('0.1.0', 'Traffic among `waypoint` or `trace` nodes'));
  t.false(namesRowSince('0.2.0', 'Traffic among `waypoint` or `trace` nodes'));
  for (const words of ['', '`queue-aware` forwarding', 'No such row']) t.false(namesRowSince('0.1.0', words), words);
});
