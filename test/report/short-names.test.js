import test from 'ava';
import fc from 'fast-check';
import { shortNames } from '#src/report/short-names.js';

test('a long name is cut where the others agree with it', (t) => {
  const shortened = (names) => names.map(shortNames(names, 12));
  t.deepEqual(shortened(['Mill', 'Glacier Gauge Two']), ['Mill', 'Glacier Gau…']);
  t.deepEqual(shortened(['north-wing-sensor-001', 'north-wing-sensor-002']), ['nort…sor-001', 'nort…sor-002']);
  t.deepEqual(shortened(['north-wing-floor-1-sensor', 'north-wing-floor-2-sensor']), ['nort…-1-sen…', 'nort…-2-sen…']);
});

test('short names differ, whatever the names', (t) => {
  const name = fc.array(fc.constantFrom('aaaaa', 'a', 'b', '…', '🙂'), { maxLength: 8 }).map((parts) => parts.join(''));
  const property = fc.property(
    fc.uniqueArray(name, { maxLength: 30 }),
    fc.integer({ min: 6, max: 16 }),
    (names, length) => {
      t.is(new Set(names.map(shortNames(names, length))).size, names.length);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});
