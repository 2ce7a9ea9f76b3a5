import test from 'ava';
import { parse } from 'csv-parse/sync';
import { toCsv } from '#src/files/output/csv.js';

const cellOf = (value) => parse(toCsv(['a', 'b'], [{ a: value }]))[1][0];

test('text that looks like a formula stays text, in the header too', (t) => {
  for (const text of ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', ' =1']) t.is(cellOf(text), `'${text}`);
  t.is(toCsv(['=a'], []), "'=a\n");
});

test('negative numbers stay numbers', (t) => {
  t.deepEqual([-1.5, -2e-9, '-3'].map(cellOf), ['-1.5', '-2e-9', '-3']);
});

test('other values become what a reader expects', (t) => {
  const values = [null, undefined, Number.NaN, false, [1, 2], 'a,"b"\nc'];
  t.deepEqual(values.map(cellOf), ['', '', '', 'false', '[1,2]', 'a,"b"\nc']);
});

test('a dotted column is a name, not a path', (t) => {
  t.is(toCsv(['mac.pTx', 'seed'], [{ seed: 1, 'mac.pTx': 0.2 }]), 'mac.pTx,seed\n0.2,1\n');
});
