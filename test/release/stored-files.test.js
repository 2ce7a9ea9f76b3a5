import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import {
  decisionAt,
  explainMessage,
  loadScenario,
  loadSweep,
  mergeSweeps,
  readTrace,
  report,
  reproduce,
  run,
  withOverrides,
} from 'wanet';
import { unpack } from '#src/study/queue/parcel.js';
import { folderWith } from '../support/folder.js';
import { holdsAllOf, RELEASES, release } from './support.js';

const rowsOf = (text) => parse(text, { columns: true, cast: true, bom: true });
const rowsIn = (folder, name) => rowsOf(readFileSync(join(folder, name), 'utf8'));

/** Their intervals were corrected, as docs/upgrading.md says. */
const SHARE_BOUNDS = /^(deliveryRatio|coverage|controlShare|meanDutyCycle|maxDutyCycle)(Low|High)$/;
const withoutBoundsOfShares = (row) =>
  Object.fromEntries(Object.entries(row).filter(([key]) => !SHARE_BOUNDS.test(key)));

for (const { version, path, text, json, copy } of RELEASES) {
  test(`a trace of ${version} reads to its end`, (t) => {
    const trace = readTrace(path('run'));
    const counts = {};
    for (const { type } of trace.records()) counts[type] = (counts[type] ?? 0) + 1;
    t.is(trace.cutOff, undefined);
    t.like(counts, json('record-counts.json'));
  });

  test(`a run of ${version} is reported with its figures and a whole replay`, async (t) => {
    const { kind, file, replay, warnings } = await report(copy(t, 'run'));
    t.deepEqual([kind, warnings], ['run', []]);
    t.like(replay, replay.trace);
    const { fingerprint, adorp, deliveryRatio } = json('run/result.json');
    const page = readFileSync(file, 'utf8');
    const figure = deliveryRatio === undefined ? adorp.mean.toPrecision(4) : `${(100 * deliveryRatio).toFixed(1)}%`;
    for (const shown of [fingerprint, figure]) t.true(page.includes(shown), shown);
  });

  test(`a sweep of ${version} opens whole, and is reported`, async (t) => {
    const folder = copy(t, 'sweep');
    const { runs, missing } = loadSweep(folder, { onWarning: t.fail });
    t.is(missing, 0);
    t.deepEqual(
      runs.map(({ fingerprint }) => fingerprint),
      rowsIn(folder, 'runs.csv').map(({ fingerprint }) => fingerprint),
    );
    const { kind, file, warnings } = await report(folder);
    t.deepEqual([kind, warnings], ['sweep', []]);
    const page = readFileSync(file, 'utf8');
    for (const { adorp, meanHops } of rowsIn(folder, 'summary.csv')) {
      const figure = adorp?.toFixed(3) ?? meanHops.toFixed(2);
      t.true(page.includes(figure), figure);
    }
  });

  test(`shards of ${version} merge into its sweep's tables`, (t) => {
    const outDir = folderWith(t);
    t.is(mergeSweeps([path('shard-1'), path('shard-2')], { outDir, onWarning: t.fail }).missing, 0);
    for (const table of ['runs.csv', 'summary.csv', 'differences.csv'])
      holdsAllOf(t, rowsIn(outDir, table), rowsOf(text(`sweep/${table}`)).map(withoutBoundsOfShares));
    t.is(loadSweep(outDir).runs.length, 4);
  });
}

test('a trace of 0.1.0 gives the M_j that the release found in it', (t) => {
  const { path, json } = release('0.1.0');
  holdsAllOf(t, decisionAt(readTrace(path('run')), '3', 55).knowledge, json('knowledge.json'));
});

test('a trace of 0.2.0 tells the story of a message as the release told it', (t) => {
  const { path, json } = release('0.2.0');
  holdsAllOf(t, explainMessage(path('run'), '6:1'), json('message.json'));
});

test('the scenario that 0.2.0 calibrated runs, on the fitted channel', async (t) => {
  const { path, json } = release('0.2.0');
  const calibrated = withOverrides(loadScenario(path('calibration/scenario.yaml')), { seconds: 5 });
  const { scenario, messages } = await run(calibrated, { workers: 0 });
  t.is(scenario.channel.alpha.toFixed(3), json('calibration/calibration.json').alpha.toFixed(3));
  t.true(messages.delivered > 0);
});

test('a job that 0.2.0 left in a queue is known for what it is, and refused since another build would run it', (t) => {
  const parcel = release('0.2.0').json('parcel.json');
  t.throws(() => unpack(parcel, {}), { message: /from wanet 0\.2\.0\+45ef25482af4 .* Install one build on both/ });
});

test('a finished reproduction of 0.1.0 is drawn again from its saved work', async (t) => {
  const files = JSON.parse(gunzipSync(readFileSync(release('0.1.0').path('reproduction.json.gz'))));
  const tables = Object.keys(files).filter((name) => /^[^/]+\.csv$/.test(name));
  const work = Object.entries(files).filter(([name]) => !tables.includes(name));
  const outDir = folderWith(t, Object.fromEntries(work));
  const onProgress = () => t.fail('saved work is being done again');
  t.false((await reproduce({ outDir, quick: true, workers: 0, onProgress })).partial);
  for (const table of tables.filter((name) => name !== 'claims.csv'))
    holdsAllOf(t, rowsIn(outDir, table), rowsOf(files[table]));
  t.is(rowsIn(outDir, 'claims.csv').length, rowsOf(files['claims.csv']).length);
});
