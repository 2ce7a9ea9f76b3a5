import { appendFileSync, copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { InputError, loadSweep, mergeSweeps, sweep } from 'wanet';
import { isInShard } from '#src/study/sweep/shard.js';
import { folderWith } from '../../support/folder.js';
import { LAYOUT, TINY, tablesIn, workspace } from './workspace.js';

const GRID = { vary: { 'mac.pTx': [0.1, 0.3] }, runs: 2, workers: 0 };

const edit = (file, from, to) => writeFileSync(file, readFileSync(file, 'utf8').replace(from, to));

test('raising runs does only the new ones, and lowering it loses none', async (t) => {
  const { file, at, started } = workspace(t);
  const outDir = at('out');
  await sweep(file, { ...GRID, outDir });
  const small = tablesIn(outDir);
  const result = await sweep(file, { ...GRID, outDir, runs: 3 });
  t.deepEqual(loadSweep(outDir), result);
  const warnings = [];
  await sweep(file, { ...GRID, outDir, onWarning: (warning) => warnings.push(warning) });
  t.deepEqual(tablesIn(outDir), small);
  t.regex(warnings.join(), /leave out 2 of the saved runs/);
  await sweep(file, { ...GRID, outDir, runs: 3 });
  t.is(started().length, 6);
  await sweep(file, { ...GRID, outDir: at('fresh'), runs: 3 });
  t.deepEqual(tablesIn(outDir), tablesIn(at('fresh')));
});

function studyWithFiles(t) {
  return folderWith(t, {
    's.json': {
      ...TINY,
      topology: { file: 'lab.csv' },
      routing: { agent: 'a.js' },
      faults: [{ type: 'custom', module: 'f.js' }],
    },
    'lab.csv': LAYOUT,
    'a.js': `import { pick } from './part.js'; export default { create: () => ({ choose: pick }) };`,
    'part.js': 'export const pick = (view) => view.count - 1;',
    'f.js': 'export default { create: () => ({ interferenceAt: () => 0.5 }) };',
  });
}

for (const [what, [name, from, to] = [], options, message] of [
  ['a moved node', ['lab.csv', '2.2', '2.3'], {}, /lab\.csv.* has changed/],
  ['a file that the agent imports', ['part.js', '- 1', '- 2'], {}, /a\.js.* has changed/],
  ["a fault's code", ['f.js', '0.5', '0.6'], {}, /f\.js.* has changed/],
  ['a key', undefined, { set: { 'channel.alpha': 3 } }, /differs in channel\.alpha/],
  ['the seed', undefined, { set: { seed: 2 } }, /differs in seed/],
  ['the values', undefined, { vary: { 'mac.pTx': [0.3, 0.1] } }, /other values of mac\.pTx/],
  ['the keys', undefined, { vary: {} }, /it varies mac\.pTx/],
]) {
  test(`a change of ${what} makes another study, and the folder stays as it was`, async (t) => {
    const folder = studyWithFiles(t);
    const [file, outDir] = [join(folder, 's.json'), join(folder, 'out')];
    const [before, tables] = [await sweep(file, { ...GRID, runs: 1, outDir }), tablesIn(outDir)];
    if (name) edit(join(folder, name), from, to);
    await t.throwsAsync(sweep(file, { ...GRID, ...options, outDir }), { instanceOf: InputError, message });
    t.deepEqual([loadSweep(outDir), tablesIn(outDir)], [before, tables]);
  });
}

test('a study that moves to another folder is the same study', async (t) => {
  const [here, there] = [studyWithFiles(t), folderWith(t)];
  await sweep(join(here, 's.json'), { ...GRID, outDir: join(here, 'out') });
  cpSync(here, there, { recursive: true });
  const progress = [];
  await sweep(join(there, 's.json'), {
    ...GRID,
    outDir: join(there, 'out'),
    onProgress: (done) => progress.push(done),
  });
  t.deepEqual(progress, [4]);
});

test('a file edited during the sweep fails the later runs instead of mixing two studies', async (t) => {
  const folder = studyWithFiles(t);
  const onProgress = (done) => done === 1 && appendFileSync(join(folder, 'lab.csv'), 'f,3,3\n');
  const { runs, failures } = await sweep(join(folder, 's.json'), { ...GRID, onProgress });
  t.deepEqual([runs.length, failures.length], [1, 3]);
  t.regex(failures[0].error, /lab\.csv has changed since the sweep began/);
});

for (const name of ['runs.csv', 'sweep.json']) {
  test(`somebody else's ${name} is never overwritten`, async (t) => {
    const outDir = folderWith(t, { [name]: '{"mine": true}' });
    await t.throwsAsync(sweep(TINY, { ...GRID, outDir }), { instanceOf: InputError });
    t.deepEqual(readdirSync(outDir), [name]);
    t.is(readFileSync(join(outDir, name), 'utf8'), '{"mine": true}');
  });
}

test('a newer or damaged sweep.json is refused', async (t) => {
  const outDir = folderWith(t);
  await sweep(TINY, { ...GRID, outDir });
  edit(join(outDir, 'sweep.json'), '"runs": 2', '"runs": 2000000000');
  t.throws(() => loadSweep(outDir), { instanceOf: InputError, message: /damaged/ });
  edit(join(outDir, 'sweep.json'), '"version": 1', '"version": 2');
  t.throws(() => loadSweep(outDir), { instanceOf: InputError, message: /version 2/ });
});

test('a damaged or misplaced run is done again', async (t) => {
  const outDir = folderWith(t);
  const whole = await sweep(TINY, { ...GRID, outDir });
  writeFileSync(join(outDir, 'runs', '0-0.json'), '{"study":');
  copyFileSync(join(outDir, 'runs', '0-1.json'), join(outDir, 'runs', '1-1.json'));
  t.is(loadSweep(outDir).missing, 2);
  const warnings = [];
  t.deepEqual(await sweep(TINY, { ...GRID, outDir, onWarning: (warning) => warnings.push(warning) }), whole);
  t.is(warnings.filter((warning) => warning.includes('damaged')).length, 2);
});

test('every run is in one shard, and the shards differ by one run at most', (t) => {
  const size = fc.integer({ min: 1, max: 12 });
  fc.assert(
    fc.property(size, size, size, (points, runs, count) => {
      const study = { vary: [{ key: 'k', values: Array(points).fill(0) }], precision: null };
      const loads = Array(count).fill(0);
      for (let turn = 0; turn < points * runs; turn++) {
        const key = { point: turn % points, replication: Math.floor(turn / points) };
        const owners = [...loads.keys()].filter((shard) => isInShard(study, key, { index: shard + 1, count }));
        t.is(owners.length, 1);
        loads[owners[0]]++;
      }
      t.true(Math.max(...loads) - Math.min(...loads) <= 1);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a merge refuses another study, and two results for one run', async (t) => {
  const folder = folderWith(t);
  const [a, b, other, outDir] = ['a', 'b', 'other', 'out'].map((name) => join(folder, name));
  await sweep(TINY, { ...GRID, outDir: a });
  await sweep({ ...TINY, slots: 41 }, { ...GRID, outDir: other });
  t.throws(() => mergeSweeps([a, other], { outDir }), { instanceOf: InputError, message: /differs in slots/ });
  t.throws(() => mergeSweeps([a], { outDir: other }), { instanceOf: InputError, message: /different study/ });
  cpSync(a, b, { recursive: true });
  edit(join(b, 'runs', '1-0.json'), /"fingerprint":"/, '"fingerprint":"0');
  t.throws(() => mergeSweeps([a, b], { outDir }), { message: /mac\.pTx=0\.3, seed=1 has another result/ });
  t.deepEqual(readdirSync(folder), ['a', 'b', 'other']);
});
