import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'csv-parse/sync';
import { SaxesParser } from 'saxes';
import { reproduceView } from '#src/cli/views/reproduce-view.js';
import { designOf } from '#src/paper/design.js';
import { reproduceWith } from '#src/paper/reproduce.js';
import { startWanet, wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const TINY = {
  ...designOf(true, 1),
  blockTrials: 50,
  peakBlocks: 2,
  endToEnd: [{ pTx: 0.2, warmupSlots: 0, slots: 30 }],
  runs: 2,
};

test('an interrupted reproduction resumes, and ends with five figures and the claims', async (t) => {
  const outDir = folderWith(t);
  const probes = join(outDir, 'probes');
  const stop = new AbortController();
  const onProgress = () => readdirSync(probes).length === 5 && stop.abort();
  const cut = await reproduceWith(TINY, { outDir, workers: 0, signal: stop.signal, onProgress });
  t.like(cut, { partial: true, claims: [], files: [] });
  const [damaged, ...kept] = readdirSync(probes).map((name) => join(probes, name));
  const original = readFileSync(damaged, 'utf8');
  const inodes = kept.map((file) => statSync(file).ino);
  writeFileSync(damaged, original.slice(0, 99));

  const warnings = [];
  // Vega complains there of a chart that it cannot draw as asked.
  const { warn } = console;
  console.warn = (...words) => warnings.push(words.join(' '));
  t.teardown(() => Object.assign(console, { warn }));
  const result = await reproduceWith(TINY, { outDir, workers: 0, onWarning: (text) => warnings.push(text) });
  t.deepEqual(
    kept.map((file) => statSync(file).ino),
    inodes,
  );
  t.is(readFileSync(damaged, 'utf8'), original);
  t.deepEqual(warnings, [`${damaged} is damaged or from another study, so it is computed again`]);

  const read = (name) => readFileSync(join(outDir, name), 'utf8');
  const figures = result.files.filter((name) => name.endsWith('.svg'));
  t.is(figures.length, 5);
  for (const name of figures) {
    t.notThrows(() => new SaxesParser().write(read(name)).close());
    t.notRegex(read(name) + read(name.replace('.svg', '.csv')), /NaN|undefined/);
  }
  t.is(parse(read('adorp-by-p.csv'), { columns: true }).length, 2 * 9 * 6);
  t.deepEqual(
    parse(read('claims.csv'), { columns: true }).map(({ id, verdict }) => [id, verdict]),
    result.claims.map(({ id, verdict }) => [id, verdict]),
  );
  t.regex(reproduceView(result), /50 trials a point.*Noise is negligible above −20 dB .* DOES NOT HOLD/s);
  t.regex(read('eer-account.md'), /\| NBO \| [\d.]+ \| [\d.]+( \| −?[\d.]+%){7} \|/);
  t.true(read('report.html').includes('data-verdict="does not hold"'));
});

test('the full command says how long it will take, and stops at Ctrl-C', async (t) => {
  const out = join(folderWith(t), 'paper');
  const child = startWanet(['reproduce', '--out', out, '--workers', '1']);
  t.teardown(() => child.kill('SIGKILL'));
  const [estimate] = await once(child.stderr, 'data');
  t.regex(String(estimate), /should take about [\d.]+ (hours|minutes)/);
  child.kill('SIGINT');
  t.deepEqual(await once(child, 'exit'), [130, null]);
  t.true(existsSync(join(out, 'reproduce.json')));
  t.is((await wanet(['reproduce'])).code, 2);
});
