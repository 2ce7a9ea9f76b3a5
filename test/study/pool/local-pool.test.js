import test from 'ava';
import { sweep } from 'wanet';
import { HANG, isGone, tablesIn, until, workspace } from '../sweep/workspace.js';

const GRID = { vary: { 'mac.pTx': [0.1, 0.3] }, runs: 3 };

test('any number of workers gives the same bytes, and no process is left', async (t) => {
  const { file, at, started, setTrap } = workspace(t);
  await sweep(file, { ...GRID, workers: 0, outDir: at('0') });
  t.deepEqual(new Set(started()), new Set([process.pid]));
  setTrap();
  await sweep(file, { ...GRID, workers: 2, outDir: at('2') });
  t.is(new Set(started()).size, 2);
  t.true(started().every(isGone));
  t.deepEqual(tablesIn(at('2')), tablesIn(at('0')));
});

test('runs that throw, exit or are killed fail alone, and are tried again on resume', async (t) => {
  const { file, at, started, setTrap } = workspace(t);
  const options = { ...GRID, workers: 1, outDir: at('out') };
  await sweep(file, { ...GRID, workers: 0, outDir: at('plain') });
  setTrap(`
    if (run === 2) throw new Error('=oops');
    if (run === 3) process.exit(0);
    if (run === 5) process.kill(process.pid, 'SIGKILL');`);
  const heard = [];
  const { runs, failures, summary } = await sweep(file, { ...options, onFailure: (failure) => heard.push(failure) });
  t.is(runs.length, 3);
  t.like(summary, [
    { runs: 1, failed: 2 },
    { runs: 2, failed: 1 },
  ]);
  t.deepEqual(heard, [failures[2], failures[0], failures[1]]);
  t.regex(tablesIn(at('out'))['failures.csv'], /0\.1,2,.*exited with code 0\n0\.1,3,.*SIGKILL.*\n0\.3,1,.*=oops/);
  setTrap();
  await sweep(file, { ...options, workers: 0 });
  t.is(started().length, 3);
  t.deepEqual(tablesIn(at('out')), tablesIn(at('plain')));
});

test('an abort ends a run that is stuck, which counts as missing', async (t) => {
  const { file, started, setTrap } = workspace(t);
  setTrap(`if (run === 3) ${HANG}`);
  const controller = new AbortController();
  const running = sweep(file, { ...GRID, workers: 1, signal: controller.signal });
  await until(() => started().length === 3);
  controller.abort();
  const { runs, missing, failures } = await running;
  t.deepEqual([runs.length, missing, failures], [2, 4, []]);
  t.true(isGone(started()[2]));
});
