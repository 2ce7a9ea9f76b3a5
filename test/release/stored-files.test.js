import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { decisionAt, loadSweep, mergeSweeps, readTrace, report, reproduce } from 'wanet';
import { folderWith } from '../support/folder.js';
import { copyOf, holdsAllOf, released, releasedJson, releasedText } from './support.js';

const rowsOf = (text) => parse(text, { columns: true, cast: true, bom: true });
const rowsIn = (folder, name) => rowsOf(readFileSync(join(folder, name), 'utf8'));

test('a released trace reads to its end, and gives the M_j that the release found in it', (t) => {
  const trace = readTrace(released('run'));
  const records = [...trace.records()];
  t.is(trace.cutOff, undefined);
  t.deepEqual(
    ['decision', 'transmission', 'message'].map((type) => records.filter((record) => record.type === type).length),
    [93, 93, 40],
  );
  holdsAllOf(t, decisionAt(trace, '3', 55).knowledge, releasedJson('knowledge.json'));
});

test('a released run is reported with its figures and a replay of every slot', async (t) => {
  const { kind, file, replay, warnings } = await report(copyOf(t, 'run'));
  t.deepEqual([kind, warnings], ['run', []]);
  t.like(replay, replay.trace);
  const { fingerprint, adorp } = releasedJson('run/result.json');
  const page = readFileSync(file, 'utf8');
  for (const text of [fingerprint, adorp.mean.toPrecision(4)]) t.true(page.includes(text), text);
});

test('a released sweep opens whole, and is reported', async (t) => {
  const folder = copyOf(t, 'sweep');
  const { runs, missing } = loadSweep(folder, { onWarning: t.fail });
  t.is(missing, 0);
  t.deepEqual(
    runs.map(({ fingerprint }) => fingerprint),
    rowsIn(folder, 'runs.csv').map(({ fingerprint }) => fingerprint),
  );
  const { kind, file, warnings } = await report(folder);
  t.deepEqual([kind, warnings], ['sweep', []]);
  const page = readFileSync(file, 'utf8');
  for (const { adorp } of rowsIn(folder, 'summary.csv')) t.true(page.includes(adorp.toFixed(3)), `${adorp}`);
});

test("released shards merge into the released sweep's tables", (t) => {
  const outDir = folderWith(t);
  t.is(mergeSweeps([released('shard-1'), released('shard-2')], { outDir, onWarning: t.fail }).missing, 0);
  for (const table of ['runs.csv', 'summary.csv', 'differences.csv'])
    holdsAllOf(t, rowsIn(outDir, table), rowsOf(releasedText(`sweep/${table}`)));
  t.is(loadSweep(outDir).runs.length, 4);
});

test('a finished reproduction of the release is drawn again from its saved work', async (t) => {
  const files = JSON.parse(gunzipSync(readFileSync(released('reproduction.json.gz'))));
  const tables = Object.keys(files).filter((name) => /^[^/]+\.csv$/.test(name));
  const work = Object.entries(files).filter(([name]) => !tables.includes(name));
  const outDir = folderWith(t, Object.fromEntries(work));
  const onProgress = () => t.fail('saved work is being done again');
  t.false((await reproduce({ outDir, quick: true, workers: 0, onProgress })).partial);
  for (const table of tables.filter((name) => name !== 'claims.csv'))
    holdsAllOf(t, rowsIn(outDir, table), rowsOf(files[table]));
  t.is(rowsIn(outDir, 'claims.csv').length, rowsOf(files['claims.csv']).length);
});
