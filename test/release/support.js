/** The files in fixtures/ were written by release 0.1.0 (commit 1e5075b), or run by it. */

import { createHash } from 'node:crypto';
import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { folderWith } from '../support/folder.js';
import { CORRECTIONS } from './corrections.js';

export const released = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
export const releasedText = (name) => readFileSync(released(name), 'utf8');
export const releasedJson = (name) => JSON.parse(releasedText(name));

/** A copy of a released folder, for commands that write to it. */
export function copyOf(t, name) {
  const folder = folderWith(t);
  cpSync(released(name), folder, { recursive: true });
  return folder;
}

/** Ten digits, since versions of Node differ in the last. */
const rounded = (_key, value) => (typeof value === 'number' ? Number(value.toPrecision(10)) : value);

export const toTenDigits = (value) => JSON.parse(JSON.stringify(value, rounded));

/** For results that carry none of their own. */
export const fingerprintOf = (value) =>
  createHash('sha256').update(JSON.stringify(value, rounded)).digest('hex').slice(0, 16);

export function keepsFingerprint(t, name, actual, ofRelease) {
  const correction = CORRECTIONS[name];
  if (correction) t.not(correction.fingerprint, ofRelease, `the correction of ${name} changes nothing`);
  const advice = `${name} now gives ${actual}. Only the correction of a wrong result may do that: see corrections.js`;
  t.is(actual, correction?.fingerprint ?? ofRelease, advice);
}

/** Every key of the released value is still there, with the same value to ten digits. New keys are welcome. */
export function holdsAllOf(t, actual, ofRelease) {
  const cut = (value, shape) => {
    if (!(value && shape && typeof value === 'object' && typeof shape === 'object')) return value;
    if (Array.isArray(value)) return value.map((item, index) => cut(item, shape[index]));
    return Object.fromEntries(Object.keys(shape).map((key) => [key, cut(value[key], shape[key])]));
  };
  t.deepEqual(toTenDigits(cut(actual, ofRelease)), toTenDigits(ofRelease));
}
