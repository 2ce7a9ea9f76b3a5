import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { meanOf, standardErrorOf } from '#src/math/statistics.js';
import { pageOf } from '../report/pages.js';
import { nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { grid, runStack } from '../support/packets.js';

test('a mean and its standard error do not overflow where the samples do not', (t) => {
  t.is(meanOf(Array(7).fill(Number.MAX_VALUE)), Number.MAX_VALUE);
  nearShare(t, meanOf([1e308, 1.6e308]), 1.3e308, 1e-15);
  // Of two samples, it is half their distance.
  nearShare(t, standardErrorOf([-1.7e308, 1.7e308]), 1.7e308, 1e-15);
  nearShare(t, standardErrorOf([1e200, 3e200]), 1e200, 1e-15);
  t.is(meanOf([1, Number.POSITIVE_INFINITY]), Number.POSITIVE_INFINITY);
  t.is(standardErrorOf([5]), Number.NaN);
});

test('only a sum that is too large overflows, and the report opens figures that were saved as null', async (t) => {
  const stack = (node) => ({
    onStart() {
      node.report('same', 1.7e308);
      node.report('mixed', node.address < 2 ? 1.7e308 : -1.7e308);
    },
  });
  const outDir = folderWith(t);
  const { reported } = await runStack(t, stack, grid(2, 5), {}, { outDir });
  t.like(reported, { same: { mean: 1.7e308, sum: Number.POSITIVE_INFINITY }, mixed: { mean: 0, sum: 0 } });
  const file = join(outDir, 'result.json');
  const saved = JSON.parse(readFileSync(file, 'utf8'));
  t.is(saved.reported.same.sum, null);
  // As 0.2.0 saved it.
  saved.reported.same.mean = null;
  writeFileSync(file, JSON.stringify(saved));
  t.true((await pageOf(outDir)).text.includes('1.700e+308'));
});
