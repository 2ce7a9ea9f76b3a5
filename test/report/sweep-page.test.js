import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { InputError, report, sweep } from 'wanet';
import { arrange } from '#src/report/sweep/arrange.js';
import { gridOf } from '#src/study/sweep/grid.js';
import { folderWith } from '../support/folder.js';
import { AWKWARD_IDS, LINE, pageOf } from './pages.js';

const BARE = {
  slots: 40,
  warmupSlots: 0,
  topology: { poisson: { meanNodes: 12 } },
  knowledge: { mode: 'ideal' },
  traffic: { model: 'none' },
};
const studyOf = (vary, baseline = null) => ({
  vary: Object.entries(vary).map(([key, values]) => ({ key, values })),
  baseline,
});

async function sweepFolder(t, scenario, options) {
  const outDir = folderWith(t);
  return { outDir, ...(await sweep(scenario, { outDir, workers: 0, ...options })) };
}

test('a sweep’s page has curves with bands, the paired share, and every point’s mean and margin', async (t) => {
  const vary = { 'routing.agent': ['nbo', 'nn'], 'mac.pTx': [0.1, 0.2, 0.4] };
  const { outDir, summary } = await sweepFolder(t, BARE, { vary, runs: 3 });
  const { text, kind, warnings } = await pageOf(outDir);
  t.deepEqual([kind, warnings], ['sweep', []]);
  for (const part of ['>Transmit probability</text>', 'mark-area', 'ADORP relative to agent nbo'])
    t.true(text.includes(part), part);
  const cells = [...text.matchAll(/>([\d.]+) <span class="margin">± ([\d.]+)</g)];
  for (const [point, { adorp }] of summary.entries()) {
    const [, mean, margin] = cells[point].map(Number);
    const exactMargin = adorp.ci95[1] - adorp.mean;
    t.true(Math.abs(mean - adorp.mean) <= exactMargin / 20 && Math.abs(margin - exactMargin) <= exactMargin / 20);
  }

  rmSync(join(outDir, 'runs', '0-0.json'));
  t.regex((await report(outDir, { xKey: 'routing.agent' })).warnings[0], /unfinished, with 1 run to go/);
  await t.throwsAsync(report(outDir, { xKey: 'mac.ptx' }), { instanceOf: InputError, message: /mac\.pTx/ });
  await t.throwsAsync(report(outDir, { fromSlot: 0 }), { instanceOf: InputError, message: /no replay/ });
});

test('varied values stay text, on an axis and in the table', async (t) => {
  const vary = { 'traffic.flows.0.from': AWKWARD_IDS };
  const { text } = await pageOf((await sweepFolder(t, { ...LINE, slots: 20 }, { vary, runs: 1 })).outDir);
  t.false(text.includes('<b>') || text.includes('<!--"') || text.includes('</script><'));
  t.true(text.includes('>&lt;/script&gt;&lt;b&gt;</text>'));
  t.true(text.includes('single run has no interval'));
});

test('a sweep that varies nothing, or has finished nothing, still gets its table', async (t) => {
  const { outDir } = await sweepFolder(t, BARE, { runs: 2 });
  t.true((await pageOf(outDir)).text.includes('class="margin"'));
  const empty = await sweepFolder(t, BARE, { vary: { 'mac.pTx': [0.1, 0.2] }, runs: 1 });
  rmSync(join(empty.outDir, 'runs'), { recursive: true });
  const { text } = await pageOf(empty.outDir);
  t.true(text.includes('Every grid point'));
  t.notRegex(text.split('<script>')[0], /NaN|undefined|Infinity/);
});

test('the numeric key with most values goes across, on a scale that suits them', (t) => {
  const across = (vary) => arrange(studyOf(vary)).x;
  t.deepEqual(across({ agent: [...'abcd'], 'a.snrDb': [-10, 0, 10], b: [1, 2] }), {
    title: 'SNR (dB)',
    scale: 'linear',
  });
  const scales = [
    [1, 10, 100],
    [0, 1, 10, 100],
    [0.01, 0.1, 0.2, 0.3, 0.4],
    [10, null],
  ].map((k) => across({ k }).scale);
  t.deepEqual(scales, ['log', 'symlog', 'linear', 'names']);
});

test('every grid point is drawn once, under names that differ, with at most eight curves a panel', (t) => {
  const value = fc.oneof(fc.nat(20), fc.constantFrom('a/x.ts', 'b/x.ts', '1', null));
  const axis = fc.uniqueArray(value, { minLength: 2, maxLength: 11 });
  const property = fc.property(fc.array(axis, { minLength: 1, maxLength: 3 }), (axes) => {
    const study = studyOf({ ...axes, fixed: [7] });
    const { panels } = arrange(study);
    const keyOf = (values) => JSON.stringify(study.vary.map(({ key }) => values[key]));
    const drawn = panels.flatMap(({ curves }) =>
      curves.flatMap(({ points }) => points.map(({ values }) => keyOf(values))),
    );
    t.deepEqual(drawn.sort(), gridOf(study.vary).map(keyOf).sort());
    const differ = (items) => new Set(items).size === items.length;
    t.true(
      panels.every(
        ({ curves }) =>
          curves.length <= 8 && differ(curves.map(({ name }) => name)) && differ(curves[0].points.map(({ x }) => x)),
      ),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
