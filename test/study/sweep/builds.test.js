import { appendFileSync, cpSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { InputError, loadSweep, mergeSweeps, report, sweep } from 'wanet';
import { blocksOf, designOf } from '#src/paper/design.js';
import { ReproductionFolder } from '#src/paper/folder.js';
import { reproduce } from '#src/paper/reproduce.js';
import { engineIn, THIS_BUILD } from '#src/study/pool/build.js';
import { release } from '../../release/support.js';
import { ROOT } from '../../support/cli.js';
import { folderWith } from '../../support/folder.js';
import { LAYOUT, TINY, tablesIn } from './workspace.js';

const FIRST = release('0.1.0');

const RELEASED = { vary: { 'routing.agent': ['nbo', 'nn'] }, runs: 2, workers: 0 };
const { scenario } = FIRST.json('sweep/sweep.json');
const ASKS_TO_MIX = { instanceOf: InputError, message: /work by wanet 0\.1\.0.* --mix-builds/ };

test('the engine changes with the code that computes, and not with what prints or with its place', (t) => {
  const computing = ['src/truth/broker/broker.js', 'src/truth/kernel/kernel.wasm', 'agents/nbo.js'];
  const printing = ['src/cli/main.js', 'src/report/page.js', 'src/index.d.ts'];
  const files = Object.fromEntries([...computing, ...printing].map((name) => [name, 'old']));
  const engine = engineIn(folderWith(t, files));
  for (const name of computing) t.not(engineIn(folderWith(t, { ...files, [name]: 'new' })), engine, name);
  for (const name of printing) t.is(engineIn(folderWith(t, { ...files, [name]: 'new' })), engine, name);
  t.is(THIS_BUILD.engine, engineIn(`${ROOT}dist`));
});

test('a build of the same version with other code is refused, even if it appears in the middle of a sweep', async (t) => {
  const copy = folderWith(t);
  for (const name of ['dist', 'package.json']) cpSync(ROOT + name, join(copy, name), { recursive: true });
  symlinkSync(`${ROOT}node_modules`, join(copy, 'node_modules'));
  const edit = () => appendFileSync(join(copy, 'dist/src/math/random.js'), '// changed\n');
  edit();
  const other = await import(pathToFileURL(join(copy, 'dist/src/study/sweep/sweep.js')));
  const outDir = join(copy, 'out');
  await sweep(TINY, { runs: 1, workers: 0, outDir });
  const message = new RegExp(`work by wanet .*\\+${THIS_BUILD.engine}`);
  await t.throwsAsync(other.sweep(TINY, { runs: 2, workers: 0, outDir }), { message });
  edit();
  const { failures } = await other.sweep(TINY, { runs: 1, workers: 1 });
  t.regex(failures[0].error, /rebuilt or updated after it started/);
});

test("the release's sweep goes on only when asked, and says from then on that its builds are mixed", async (t) => {
  const outDir = FIRST.copy(t, 'shard-1');
  const [before, tables] = [loadSweep(outDir), tablesIn(outDir)];
  await t.throwsAsync(sweep(scenario, { ...RELEASED, outDir }), ASKS_TO_MIX);
  t.deepEqual([loadSweep(outDir), tablesIn(outDir)], [before, tables]);
  for (const mixBuilds of [true, false]) {
    const warnings = [];
    const result = await sweep(scenario, { ...RELEASED, outDir, mixBuilds, onWarning: (text) => warnings.push(text) });
    t.like(result, { missing: 0, runsOfEarlierBuilds: { '0.1.0': 2 } });
    t.deepEqual([result.runs[0], result.runs[3]], before.runs);
    t.regex(warnings.join(), /wanet 0\.1\.0 did 2 of the 4 runs/);
  }
  t.regex((await report(outDir)).warnings.join(), /wanet 0\.1\.0 did 2 of the 4 runs/);
});

test('mixing builds never mixes studies', async (t) => {
  const options = { ...RELEASED, outDir: FIRST.copy(t, 'sweep'), mixBuilds: true };
  await t.throwsAsync(sweep({ ...scenario, slots: 41 }, options), { message: /different study.* differs in slots/ });
  const folder = folderWith(t, { 'lab.csv': LAYOUT });
  const [outDir, file] = ['out', 'lab.csv'].map((name) => join(folder, name));
  const onLayout = () => sweep({ ...TINY, topology: { file } }, { runs: 1, workers: 0, outDir, mixBuilds: true });
  const { study } = await onLayout();
  const saved = join(outDir, 'sweep.json');
  writeFileSync(saved, readFileSync(saved, 'utf8').replace(study.engine, 'older').replace(study.id, 'its-id'));
  appendFileSync(file, 'f,3,3\n');
  await t.throwsAsync(onLayout(), { message: /lab\.csv.* has changed/ });
});

test('shards of two builds merge once one of them has been mixed, and each run keeps its build', async (t) => {
  const [fresh, outDir, mixed] = [folderWith(t), folderWith(t), FIRST.copy(t, 'shard-1')];
  await sweep(scenario, { ...RELEASED, outDir: fresh, shard: { index: 2, count: 2 } });
  t.throws(() => mergeSweeps([mixed, fresh], { outDir }), { message: /not 0\.1\.0.* --mix-builds/ });
  await sweep(scenario, { ...RELEASED, outDir: mixed, shard: { index: 1, count: 2 }, mixBuilds: true });
  t.like(mergeSweeps([fresh, mixed], { outDir }), { missing: 0, runsOfEarlierBuilds: { '0.1.0': 2 } });
  const old = mergeSweeps([FIRST.path('shard-2'), mixed], { outDir: folderWith(t) });
  t.deepEqual(old.runsOfEarlierBuilds, { '0.1.0': 4 });
});

test("the release's unfinished reproduction goes on only when asked, and keeps its work", async (t) => {
  const outDir = folderWith(t, JSON.parse(gunzipSync(readFileSync(FIRST.path('reproduction.json.gz')))));
  rmSync(join(outDir, 'eer'), { recursive: true });
  const options = { outDir, quick: true, workers: 0, signal: AbortSignal.abort() };
  await t.throwsAsync(reproduce(options), ASKS_TO_MIX);
  for (const mixBuilds of [true, false]) {
    const warnings = [];
    await reproduce({ ...options, mixBuilds, onWarning: (text) => warnings.push(text) });
    t.regex(warnings.join(), /^This folder holds work by wanet 0\.1\.0,/);
  }
  const design = designOf(true, 1);
  const folder = new ReproductionFolder(outDir, design);
  t.true(blocksOf(design).every((block) => folder.load(block)));
});

test('a tsconfig.json near an agent leaves the study as it was', async (t) => {
  const folder = folderWith(t, {
    'a.ts': `import os from 'node:os';
      class Last { offset: number = os.EOL ? 1 : 0; choose(view: { count: number }) { return view.count - this.offset; } }
      export default { create: () => new Last() };`,
  });
  const idOf = async () =>
    (await sweep({ ...TINY, routing: { agent: join(folder, 'a.ts') } }, { runs: 1, workers: 0 })).study.id;
  const alone = await idOf();
  writeFileSync(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "strict": true, "target": "es2017" } }');
  t.is(await idOf(), alone);
});

test("an agent that needs its tsconfig.json's paths still compiles", async (t) => {
  const folder = folderWith(t, {
    'tsconfig.json': { compilerOptions: { paths: { '@lab/*': ['./lab/*'] } } },
    'lab/pick.ts': 'export const choose = () => -1;',
    'a.ts': `import { choose } from '@lab/pick'; export default { create: () => ({ choose }) };`,
  });
  const { runs } = await sweep({ ...TINY, routing: { agent: join(folder, 'a.ts') } }, { runs: 1, workers: 0 });
  t.is(runs[0].adorp, 0);
});
