import { readFileSync } from 'node:fs';
import test from 'ava';
import { C_MATH } from '#src/hosts/wasm/c-math.js';
import { disagreements, edgeArguments } from '../support/c-math.js';

test('every function that wanet supplies answers as glibc 2.36 does, at poles and edges too', (t) => {
  const text = readFileSync(new URL('fixtures/glibc-math.txt', import.meta.url), 'utf8');
  const rows = text
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  t.deepEqual(
    rows.map(([name]) => name),
    Object.keys(C_MATH),
  );
  t.deepEqual(
    rows.flatMap(([name, ...answers]) => disagreements(name, edgeArguments(name), answers.map(Number))),
    [],
  );
});
