import test from 'ava';
import { ladder, loadKnowledge, loadScenario, probe, run, score, sweep } from 'wanet';
import { nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { CORRECTIONS } from './corrections.js';
import { fingerprintOf, holdsAllOf, keepsFingerprint, released, releasedJson } from './support.js';

/** The C agent needs a compiler, so the integration tests run it. */
const { 'c-agent': _compiled, ...SCENARIOS } = releasedJson('fingerprints.json');

for (const [name, { fingerprint, adorp, delivered }] of Object.entries(SCENARIOS)) {
  test.serial(`the released scenario ${name} gives the same result`, async (t) => {
    const result = await run(loadScenario(released(`scenarios/${name}.yaml`)), { workers: 0, allowExec: true });
    keepsFingerprint(t, name, result.fingerprint, fingerprint);
    if (CORRECTIONS[name]) return;
    nearShare(t, result.adorp.mean, adorp, 1e-10);
    t.is(result.messages.delivered, delivered);
  });
}

test("the scenario inside a released result runs again, and gives all that result's figures", async (t) => {
  const { wanetVersion: _version, timing: _timing, warnings: _warnings, ...saved } = releasedJson('run/result.json');
  for (const file of ['run/result.json', 'tiny.yaml']) {
    const result = await run(loadScenario(released(file)));
    keepsFingerprint(t, 'run', result.fingerprint, saved.fingerprint);
    if (!CORRECTIONS.run) holdsAllOf(t, result, saved);
  }
});

test('the released sweep gives the same runs', async (t) => {
  const options = { vary: { 'routing.agent': ['nbo', 'nn'] }, runs: 2, workers: 0, outDir: folderWith(t) };
  const { runs } = await sweep(loadScenario(released('tiny.yaml')), options);
  const saved = ['0-0', '0-1', '1-0', '1-1'].map((name) => releasedJson(`sweep/runs/${name}.json`).measures);
  const digest = (list) => fingerprintOf(list.map(({ fingerprint }) => fingerprint));
  keepsFingerprint(t, 'sweep', digest(runs), digest(saved));
});

test('the released probe gives the same estimates', async (t) => {
  const saved = releasedJson('probe.json');
  const result = await probe(undefined, { agents: ['nbo', 'nn'], trials: 500 });
  keepsFingerprint(t, 'probe', fingerprintOf(result.adorp), fingerprintOf(saved.adorp));
  if (!CORRECTIONS.probe) holdsAllOf(t, result, saved);
});

test("the released ladder's rungs keep their heights", async (t) => {
  const saved = releasedJson('ladder.json');
  const result = await ladder(loadScenario(released('tiny.yaml')), { runs: 2 });
  const heights = ({ agents }) => saved.steps.map(({ step }) => agents.nbo.find((rung) => rung.step === step)?.adorp);
  keepsFingerprint(t, 'ladder', fingerprintOf(heights(result)), fingerprintOf(heights(saved)));
});

test('a released M_j gets the same scores', async (t) => {
  holdsAllOf(t, await score(loadKnowledge(released('knowledge.json')), 'so'), releasedJson('scores.json'));
});

test('every correction names a fixture and gives its reason', (t) => {
  const names = [...Object.keys(releasedJson('fingerprints.json')), 'run', 'sweep', 'probe', 'ladder'];
  t.deepEqual(
    Object.entries(CORRECTIONS).filter(([name, { reason }]) => !(names.includes(name) && reason)),
    [],
  );
});
