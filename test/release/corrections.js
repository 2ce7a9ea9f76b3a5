/**
 * The fixtures never change. Only the correction of a wrong result may move a pinned value, and it is recorded so:
 *
 * 1. Add a row to the first table of docs/upgrading.md, which says whose scenarios are affected.
 * 2. Run the failing tests with the first words of that row:
 *
 *      CORRECTION='`csi-delay` on a packet radio' npx ava --no-worker-threads test/release/rerun.test.js
 *
 *    Each fixture that now differs gets the row and its new values in corrections/RELEASE/NAME.json. The fixtures that
 *    need a compiler are in test/integration/release.test.js.
 * 3. Commit those files with the row, once you have seen that the row explains every one of them.
 *
 * Each fixture has its own file, so corrections meet only where they move the same run. Then keep the other's file,
 * and do step 2 again.
 */

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { heldOf, toTenDigits } from './support.js';

export const CORRECTIONS = fileURLToPath(new URL('corrections', import.meta.url));

/** The sections "From A to B" of docs/upgrading.md, newest first, with their tables' rows. */
const UPGRADES = readFileSync(new URL('../../docs/upgrading.md', import.meta.url), 'utf8')
  .split(/^## From /m)
  .slice(1)
  .map((section) => ({ from: section.split(' ')[0], rows: section.split(/^\| /m).slice(2) }));

const rowsBeginning = (words, upgrades) => upgrades.flatMap(({ rows }) => rows).filter((row) => row.startsWith(words));

/** Whether these words begin one row, and only one, among the changes since that release. */
export function namesRowSince(version, words) {
  const since = UPGRADES.slice(0, UPGRADES.findIndex(({ from }) => from === version) + 1);
  return rowsBeginning(words, since).length === 1;
}

const fileOf = (version, name) => `${CORRECTIONS}/${version}/${name}.json`;

/** Oldest first, each as `{ row, pins }`. */
export function correctionsOf(version, name) {
  const file = fileOf(version, name);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : [];
}

function record(version, name, row, pins) {
  if (rowsBeginning(row, UPGRADES.slice(0, 1)).length !== 1)
    throw new Error(`"${row}" must begin exactly one row of the first table in docs/upgrading.md`);
  const others = correctionsOf(version, name).filter((correction) => correction.row !== row);
  const file = fileOf(version, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify([...others, { row, pins }], null, 2)}\n`);
}

/** The values are those of the release, or of their last correction. Returns whether they are still the release's. */
export function keepsPins(t, version, name, actual, ofRelease) {
  const expected = () => toTenDigits(correctionsOf(version, name).at(-1)?.pins ?? ofRelease);
  const pins = heldOf(actual, ofRelease);
  if (process.env.CORRECTION && !isDeepStrictEqual(pins, expected())) {
    record(version, name, process.env.CORRECTION, pins);
    t.log(`corrected ${version}/${name}`);
  }
  const corrections = correctionsOf(version, name);
  for (const { row } of corrections)
    t.true(namesRowSince(version, row), `"${row}" must begin exactly one row of docs/upgrading.md since ${version}`);
  t.deepEqual(pins, expected(), 'Only the correction of a wrong result may do this: see test/release/corrections.js');
  return corrections.length === 0;
}
