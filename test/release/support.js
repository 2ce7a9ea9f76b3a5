/** The files in fixtures/VERSION were written by that release, or run by it: 0.1.0 is commit 1e5075b, 0.2.0 is 86fd65d. */

import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { folderWith } from '../support/folder.js';

const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

export function release(version) {
  const path = (name) => join(FIXTURES, version, name);
  const text = (name) => readFileSync(path(name), 'utf8');
  const json = (name) => JSON.parse(text(name));
  /** A copy of a folder, for commands that write to it. */
  const copy = (t, name) => {
    const folder = folderWith(t);
    cpSync(path(name), folder, { recursive: true });
    return folder;
  };
  return { version, path, text, json, copy };
}

export const RELEASES = readdirSync(FIXTURES).sort().map(release);

/** The integration tests run these scenarios. */
export const needsCompiler = (name) => /^(c|native)-/.test(name);

/** Ten digits, since versions of Node differ in the last. */
const rounded = (_key, value) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);

export const toTenDigits = (value) => JSON.parse(JSON.stringify(value, rounded));

/** For results that carry none of their own. */
export const fingerprintOf = (value) =>
  createHash('sha256').update(JSON.stringify(value, rounded)).digest('hex').slice(0, 16);

function cut(value, shape) {
  if (!(value && shape && typeof value === 'object' && typeof shape === 'object')) return value;
  if (Array.isArray(value)) return value.map((item, index) => cut(item, shape[index]));
  return Object.fromEntries(Object.keys(shape).map((key) => [key, cut(value[key], shape[key])]));
}

/** The part of a value that the released one has keys for, to ten digits. New keys are welcome. */
export const heldOf = (actual, ofRelease) => toTenDigits(cut(actual, ofRelease));

/** Every key of the released value is still there, with the same value. */
export function holdsAllOf(t, actual, ofRelease) {
  t.deepEqual(heldOf(actual, ofRelease), toTenDigits(ofRelease));
}
