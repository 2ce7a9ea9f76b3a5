/** Mistakes in a user's fault that a run would not notice, found in its bundled text. */

import { basename } from 'node:path';
import type { Place } from '../../files/input/place.js';
import type { FaultSpec } from '../../truth/faults/catalogue.js';

const SCOPE_KEYS = ['nodes', 'fraction', 'region'] as const;

export function customFaultWarnings(spec: FaultSpec & { type: 'custom' }, source: string, place: Place): string[] {
  const file = basename(spec.module);
  const code = source.replace(/^\/\/.*/gm, '');
  const words = new Set(code.match(/[\w$]+/g));
  const unnamed = Object.keys(spec.options).filter((key) => /^[a-z_]\w*$/i.test(key) && !words.has(key));
  const warnings = unnamed.map((key) => place.at('options', key).describe(`${file} never names it: is it misspelt?`));
  const scope = SCOPE_KEYS.find((key) => spec[key] !== undefined);
  if (scope && !words.has('covers'))
    warnings.push(place.at(scope).describe(`limits nothing, since ${file} never asks context.covers(node)`));
  if (/\bMath\.random\b/.test(code))
    warnings.push(place.describe(`${file} has Math.random, so a seed may not repeat the run: use context.random`));
  return warnings;
}
