import test from 'ava';
import { sweep } from 'wanet';
import { tablesIn, workspace } from '../study/sweep/workspace.js';

const GRID = { vary: { 'mac.pTx': [0.1, 0.3] }, runs: 3 };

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
