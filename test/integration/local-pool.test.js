import test from 'ava';
import { sweep } from 'wanet';
import { HANG, isGone, tablesIn, until, workspace } from '../study/sweep/workspace.js';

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
