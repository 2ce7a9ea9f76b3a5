import test from 'ava';
import { compare, sweep } from 'wanet';
import { comparisonView, runView } from '#src/cli/views/run-view.js';
import { sweepView } from '#src/cli/views/sweep-view.js';
import { hasEerSettled } from '#src/measure/ideal/settling.js';
import { headlineTiles } from '#src/report/run/run-tables.js';
import { tablesOf } from '#src/study/sweep/tables.js';
import { small } from '../support/scenarios.js';

const TINY = { 'topology.poisson.meanNodes': 20, 'routing.zoneNodes': 8 };
const ARRIVING = { model: 'flows', messageBits: 1, flows: [{ from: 0, to: 1, everySlots: 1, count: 2 }] };

test('an eeR from buffers that have hardly turned over is marked wherever a run is shown', async (t) => {
  for (const [traffic, isSettled] of [
    [{ model: 'saturated' }, false],
    [ARRIVING, true],
  ]) {
    const { nbo } = await compare(small({ ...TINY, traffic }), ['nbo']);
    t.is(nbo.eerSettled, isSettled);
    for (const view of [runView(nbo), comparisonView({ nbo }), JSON.stringify(headlineTiles(nbo))])
      t.is(view.includes('not settled'), !isSettled);
  }
});

test('a sweep marks it at each grid point', async (t) => {
  const vary = { traffic: [{ model: 'saturated' }, ARRIVING, { model: 'none' }] };
  const result = await sweep(small(TINY), { vary, runs: 1, workers: 0 });
  for (const rows of [result.runs, result.summary])
    t.deepEqual(
      rows.map(({ eerSettled }) => eerSettled),
      [false, true, null],
    );
  t.regex(tablesOf(result)['summary.csv'], /,eerSettled\r?\n.*,false\r?\n.*,true\r?\n/);
  t.is(sweepView(result).match(/\d\*/g).length, 1);
});

test('eeR has settled once the network holds as many messages as have left it, or a tenth under light traffic', (t) => {
  const holding = (model, inNetwork) => hasEerSettled(model, { delivered: 700, dropped: 300, inNetwork });
  t.deepEqual([holding('saturated', 1000), holding('saturated', 1001)], [true, false]);
  t.deepEqual([holding('flows', 100), holding('flows', 101)], [true, false]);
});
