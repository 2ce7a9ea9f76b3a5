import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { InputError, report } from 'wanet';
import { Histogram } from '#src/math/histogram.js';
import { barsOf } from '#src/report/run/histogram-chart.js';
import { faultWindowsOf } from '#src/report/run/timeline-chart.js';
import { folderWith } from '../support/folder.js';
import { wanet } from '../support/warm-cli.js';
import { LINE, pageOf, runFolder } from './pages.js';

const SHORT = { ...LINE, slots: 300 };
const withoutScripts = (text) => text.replace(/<script.*?<\/script>/gs, '');

test('a run’s page has its headline figures, labelled charts and a map, and names no other file', async (t) => {
  const faults = [{ type: 'csi-freeze', from: 100, until: 200 }];
  const folder = await runFolder(t, { ...SHORT, faults }, { trace: false });
  const { adorp, fingerprint } = JSON.parse(readFileSync(join(folder, 'result.json')));
  const { text, kind, replay, warnings, bytes } = await pageOf(folder);
  t.deepEqual([kind, replay, warnings, bytes], ['run', null, [], Buffer.byteLength(text)]);
  t.true(text.includes(`>${adorp.mean.toPrecision(4)}<`));
  t.true(text.includes(fingerprint));
  const labels = ['Time (slots of 1 ms)', 'Knowledge age (slots)', 'Delay (slots)', 'x (m)', 'csi-freeze'];
  for (const label of labels) t.true(text.includes(`>${label}</text>`), label);
  t.deepEqual(text.match(/\b(?:src|href)="[^"]*"/g), ['href="data:,"']);
});

test('a page opens with the expectations that fail, on either kind of radio', async (t) => {
  const expect = { delivered: { min: 1 }, dropped: { max: 0 } };
  const quiet = { topology: LINE.topology, traffic: { model: 'none' }, expect };
  for (const keys of [{ slots: 20 }, { seconds: 1, radio: { model: 'ieee802154' }, routing: { stack: 'flood' } }]) {
    const { text } = await pageOf(await runFolder(t, { ...quiet, ...keys }, { trace: false }));
    t.deepEqual(text.match(/An expectation fails[^<]*/g), [
      'An expectation fails: delivered is 0, and must be at least 1.',
    ]);
  }
});

test('node ids stay text in the page', async (t) => {
  const { text } = await pageOf(await runFolder(t, SHORT));
  t.false(text.includes('<b>') || text.includes('<!--"'));
  t.is(text.match(/<\/script>/g).length, 2);
  t.true(text.includes('<td class="text">&#60;/script&#62;&#60;b&#62;</td>'));
});

test('a lone node, and a run stopped before it measured anything, get pages without a broken number', async (t) => {
  const lone = { slots: 20, topology: { nodes: [{ id: 'a', x: 0, y: 0 }] }, traffic: { model: 'none' } };
  const alone = await pageOf(await runFolder(t, lone));
  const stopped = await pageOf(await runFolder(t, SHORT, { trace: false, signal: AbortSignal.abort() }));
  for (const { text } of [alone, stopped]) t.notRegex(withoutScripts(text), /NaN|undefined|Infinity/);
  t.regex(stopped.warnings[0], /interrupted: its figures are from 0 of 300 slots/);
  t.true(stopped.text.includes(stopped.warnings[0]));
});

test('faults are shaded only within the measured slots, and share a window where they can', (t) => {
  const faults = [
    { type: 'crash', from: 0, until: 100 },
    { type: 'jammer', from: 0 },
    { type: 'ack-loss', from: 50, until: 9000 },
    { type: 'csi-delay', from: 150, until: 160 },
    { type: 'csi-noise', from: 300 },
  ];
  t.deepEqual(faultWindowsOf({ scenario: { warmupSlots: 100, faults }, slots: 200 }), [
    { fromSlot: 100, untilSlot: 300, types: ['jammer', 'ack-loss'] },
    { fromSlot: 150, untilSlot: 160, types: ['csi-delay'] },
  ]);
});

test('each bar holds exactly the values in its range, and the tail the rest', (t) => {
  const values = fc.array(fc.oneof(fc.nat(30), fc.nat(200_000)), { minLength: 1, maxLength: 300, size: 'max' });
  const property = fc.property(values, (samples) => {
    const histogram = new Histogram();
    for (const sample of samples) histogram.add(sample);
    const { bars, width, tailShare, end } = barsOf(histogram.describe());
    const shareIn = (from, until) => samples.filter((value) => value >= from && value < until).length / samples.length;
    const isExact = bars.every(({ from, share }) => share === shareIn(from, from + width));
    return isExact && tailShare === shareIn(end, Number.POSITIVE_INFINITY) && tailShare <= 0.01;
  });
  t.notThrows(() => fc.assert(property, { seed: 1 }));
});

test('a missing layout costs only the map', async (t) => {
  const folder = await runFolder(t, SHORT, { trace: false });
  rmSync(join(folder, 'result-layout.json'));
  const { warnings, text } = await pageOf(folder);
  t.regex(warnings[0], /no map/);
  t.true(text.includes('ADORP over time'));
});

test('a damaged, foreign or newer result is refused by name, and no page is written', async (t) => {
  const folder = await runFolder(t, SHORT, { trace: false });
  const file = join(folder, 'result.json');
  const result = JSON.parse(readFileSync(file));
  for (const [content, message] of [
    ['{"format": "wanet-run", ', /result\.json: not valid JSON/],
    ['null', /result\.json: not saved by wanet run/],
    [JSON.stringify({ ...result, version: 2 }), /version 2; this wanet reads version 1/],
    [JSON.stringify({ ...result, timeline: 3 }), /result\.json: timeline: must be a list/],
  ]) {
    writeFileSync(file, content);
    await t.throwsAsync(report(folder), { instanceOf: InputError, message });
  }
  t.false(existsSync(join(folder, 'report.html')));
  await t.throwsAsync(report(folderWith(t)), { instanceOf: InputError, message: /holds no run .* and no sweep/ });
});

test('the command writes where it is told, prints JSON, and exits with 2 on a wrong folder', async (t) => {
  const folder = await runFolder(t, SHORT);
  const out = join(folder, 'pages', 'mine.html');
  const { code, json } = await wanet(['report', folder, '--out', out, '--slots', '100..120', '--json']);
  t.is(code, 0);
  t.true(existsSync(out));
  t.true(json.replay.firstSlot >= 100 && json.replay.lastSlot <= 120);
  const wrong = await wanet(['report', join(folder, 'nowhere')]);
  t.is(wrong.code, 2);
  t.regex(wrong.stderr, /nowhere: no such folder/);
});
