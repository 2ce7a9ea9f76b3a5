import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { InputError, run, sweep, withOverrides } from 'wanet';
import { folderWith } from '../../support/folder.js';
import { TINY, tablesIn, workspace } from './workspace.js';

const GRID = { vary: { 'routing.agent': ['nbo', 'nn'], 'mac.pTx': [0.1, 0.3] }, runs: 3, workers: 0 };
/** Student's 97.5% point for two degrees of freedom. */
const T_2 = 4.302653;

function near(t, actual, expected) {
  t.true(Math.abs(actual - expected) <= 1e-6 * Math.abs(expected), `${actual} is not ${expected}`);
}

function intervalOf([a, b, c]) {
  const mean = (a + b + c) / 3;
  return [mean, mean + T_2 * Math.sqrt(((a - mean) ** 2 + (b - mean) ** 2 + (c - mean) ** 2) / 2 / 3)];
}

test('each row is the run that the same keys and seed give alone, in grid order', async (t) => {
  const { runs } = await sweep({ ...TINY, seed: 7 }, GRID);
  const expected = [];
  for (const agent of ['nbo', 'nn']) {
    for (const pTx of [0.1, 0.3]) {
      for (const seed of [7, 8, 9]) {
        const values = { 'routing.agent': agent, 'mac.pTx': pTx };
        const { adorp, eer, fingerprint } = await run(withOverrides(TINY, { ...values, seed }));
        expected.push({ values, seed, adorp: adorp.mean, eer, fingerprint });
      }
    }
  }
  t.like(runs, expected);
  t.is(runs.length, 12);
});

test("the tables hold Student's intervals, and differences paired by seed", async (t) => {
  const outDir = folderWith(t);
  await sweep(TINY, { ...GRID, outDir });
  const table = (name) => parse(tablesIn(outDir)[name], { columns: true, cast: true });
  const adorps = table('runs.csv').map(({ adorp }) => adorp);
  t.regex(tablesIn(outDir)['runs.csv'], /^routing\.agent,mac\.pTx,seed,adorp,eer,fingerprint,/);
  const point = table('summary.csv')[3];
  t.like(point, { 'routing.agent': 'nn', 'mac.pTx': 0.3, runs: 3, failed: 0 });
  const [mean, high] = intervalOf(adorps.slice(9));
  near(t, point.adorp, mean);
  near(t, point.adorpHigh, high);
  const pair = table('differences.csv').findLast(({ metric }) => metric === 'adorp');
  t.like(pair, { 'routing.agent': 'nn', 'mac.pTx': 0.3, baseline: 'nbo', pairs: 3 });
  const [difference, differenceHigh] = intervalOf([0, 1, 2].map((seed) => adorps[9 + seed] - adorps[3 + seed]));
  near(t, pair.difference, difference);
  near(t, pair.differenceHigh, differenceHigh);
  near(t, pair.ratio, mean / intervalOf(adorps.slice(3, 6))[0]);
});

test('any varied value can be the baseline', async (t) => {
  const { summary, differences } = await sweep(TINY, { ...GRID, baseline: { 'mac.pTx': 0.3 } });
  const rows = differences.filter(({ metric }) => metric === 'adorp');
  t.deepEqual(
    rows.map(({ values }) => values),
    [summary[0].values, summary[2].values],
  );
  near(t, rows[1].difference.mean, summary[2].adorp.mean - summary[3].adorp.mean);
});

test('one run has no interval, and a metric with nothing to measure is empty', async (t) => {
  const { summary } = await sweep({ ...TINY, traffic: { model: 'none' } }, { runs: 1, workers: 0 });
  t.like(summary, [{ values: {}, runs: 1, adorp: { ci95: null }, eer: null }]);
});

test("a warning is given once, says where it holds, and is not about one run's interval", async (t) => {
  const warnings = [];
  // TINY's own zone splits one seed's network, which would be a second warning.
  const scenario = { ...TINY, channel: {}, routing: { zoneRadius: 1.5 }, faults: [{ type: 'csi-delay', slots: 1 }] };
  const vary = { 'faults.0.from': [900, 5], 'mac.pTx': [0.1, 0.2] };
  await sweep(scenario, { vary, runs: 2, workers: 0, onWarning: (warning) => warnings.push(warning) });
  t.is(warnings.length, 1);
  t.regex(warnings[0], /can never fire.*\(at faults\.0\.from=900, mac\.pTx=0\.1, and 1 more\)/);
});

test('varied seeds are the replications', async (t) => {
  const { runs, summary } = await sweep(TINY, { vary: { seed: [9, 4] }, workers: 0 });
  t.deepEqual(
    runs.map(({ seed }) => seed),
    [9, 4],
  );
  t.is(runs[1].fingerprint, (await run({ ...TINY, seed: 4 })).fingerprint);
  t.is(summary.length, 1);
});

test('set and vary complete each other, and one point leaves no mark on the next', async (t) => {
  const scenario = { ...TINY, channel: { fading: { dopplerHz: 50 } } };
  const file = join(folderWith(t, { 's.json': scenario }), 's.json');
  const vary = { 'channel.fading.model': ['iid', 'jakes'], 'faults.0.slots': [3] };
  const { runs } = await sweep(file, { vary, set: { 'faults.0.type': 'csi-delay' }, runs: 1, workers: 0 });
  t.is(runs[1].fingerprint, (await run({ ...scenario, faults: [{ type: 'csi-delay', slots: 3 }] })).fingerprint);
  const inner = await sweep(TINY, { vary: { mac: [{}] }, set: { 'mac.pTx': 0.4 }, runs: 1, workers: 0 });
  t.is(inner.study.scenario.mac.pTx, 0.4);
});

test('text that a spreadsheet would run stays text in every table', async (t) => {
  const ids = ['=1+1', '</script><b>', '@x,"y"'];
  const nodes = [...ids, 'sink'].map((id, x) => ({ id, x, y: x % 2 }));
  const traffic = { model: 'flows', flows: [{ from: 'sink', to: 'sink', everySlots: 10 }] };
  const outDir = folderWith(t);
  const options = { vary: { 'traffic.flows.0.from': ids }, baseline: { 'traffic.flows.0.from': '=1+1' }, runs: 1 };
  await sweep({ ...TINY, topology: { nodes }, traffic }, { ...options, outDir, workers: 0 });
  const table = (name) => parse(tablesIn(outDir)[name], { columns: true });
  for (const name of ['runs.csv', 'summary.csv']) {
    t.deepEqual(
      table(name).map((row) => row['traffic.flows.0.from']),
      ["'=1+1", '</script><b>', `'@x,"y"`],
    );
  }
  t.is(table('differences.csv')[0].baseline, "'=1+1");
});

const many = (length) => Array.from({ length }, (_, index) => index + 1);

for (const [what, options, message] of [
  ['a bad last value', { vary: { 'mac.pTx': [0.1, 2] } }, /mac\.pTx.*\n\(at the grid point mac\.pTx=2\)/],
  ['an unknown key', { vary: { 'mac.ptx': [0.1] } }, /pTx/],
  ['an agent that is not there', { vary: { 'routing.agent': ['nn', './gone.ts'] } }, /gone\.ts/],
  ['a repeated value', { vary: { slots: [5, 5] } }, /listed twice/],
  ['no values', { vary: { slots: [] } }, /list of values/],
  ['a key both set and varied', { vary: { slots: [5] }, set: { slots: 6 } }, /both set and varied/],
  ['a huge grid', { vary: { slots: many(5000), warmupSlots: many(5000) } }, /5,000 × 5,000 points/],
  ['too many runs', { vary: { slots: many(5000) }, runs: 1000 }, /1,000,000 runs/],
  ['no runs', { runs: 0 }, /at least 1/],
  ['runs beside varied seeds', { vary: { seed: [1, 2] }, runs: 5 }, /seeds are the replications/],
  ['a precision from one run', { precision: 0.1, runs: 1 }, /at least 2/],
  ['an unknown metric', { precision: 0.1, precisionOf: 'adrop' }, /adorp/],
  ['a baseline off the grid', { vary: { slots: [5, 6] }, baseline: { slots: 7 } }, /not among/],
  ['shard 0', { shard: { index: 0, count: 3 } }, /from 1 to N/],
]) {
  test(`${what} is refused before any work`, async (t) => {
    const { file, at, started } = workspace(t);
    await t.throwsAsync(sweep(file, { ...options, outDir: at('out'), workers: 0 }), {
      instanceOf: InputError,
      message,
    });
    t.deepEqual(started(), []);
    t.false(existsSync(at('out')));
  });
}
