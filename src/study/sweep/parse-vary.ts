/** The text of `--vary KEY=A,B,C`. An item is a YAML value, or a range: FIRST..LAST, with :STEP or :xFACTOR. */

import { InputError } from '../../errors.js';
import { parseData } from '../../files/input/parse-data.js';
import { grouped } from '../../files/output/counts.js';
import { MAX_GRID_POINTS } from './grid.js';

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER}) *\.\.(?!\.) *(${NUMBER})(?: *: *(x?)(${NUMBER}))?$`, 'i');
/** In START:A:B, MATLAB and Python disagree on which is the step. */
const OTHER_RANGE = new RegExp(String.raw`^${NUMBER}(?: *(?::|\.{2,}) *(?:x?${NUMBER})?)+$`, 'i');
/** A quoted text, which opens only at the start of a word, or one character. */
const TOKEN = /(?<=^|[\s,:[{])(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')|./gs;
/** A last value that is missed only through rounding still counts. */
const SLACK_STEPS = 1e-9;

export function parseVary(assignments: readonly string[] = []): Record<string, unknown[]> {
  const axes = new Map<string, unknown[]>();
  for (const assignment of assignments) {
    const [, key, list] = /^([^=]*[^=\s])\s*=(.+)$/s.exec(assignment.trim()) ?? [];
    if (key === undefined) throw new InputError(`--vary ${assignment}: write KEY=A,B,C, such as mac.pTx=0.1,0.2`);
    const source = `--vary ${key}`;
    if (axes.has(key)) throw new InputError(`${source}: is given twice; list all its values in one place`);
    const values: unknown[] = [];
    for (const item of splitItems(list)) {
      values.push(...valuesOf(item, source));
      checkCount(values.length, source);
    }
    axes.set(key, values);
  }
  return Object.fromEntries(axes);
}

/** At the commas that are outside brackets, braces and quotes. */
function splitItems(list: string): string[] {
  const items = [''];
  let depth = 0;
  for (const [token] of list.matchAll(TOKEN)) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (token === ',' && depth <= 0) items.push('');
    else items[items.length - 1] += token;
  }
  return items.map((item) => item.trim());
}

function valuesOf(item: string, source: string): unknown[] {
  if (item === '') throw new InputError(`${source}: a value is missing beside a comma; null leaves the key out`);
  const range = RANGE.exec(item);
  if (range) return rangeOf(range, `${source}: ${item}`);
  if (OTHER_RANGE.test(item))
    throw new InputError(`${source}: ${item}: write a range as FIRST..LAST:STEP, such as 0.05..0.5:0.05`);
  return [parseData(item, source).value];
}

function rangeOf([, firstText, lastText, times, stepText]: RegExpExecArray, source: string): number[] {
  const [first, last, step] = [Number(firstText), Number(lastText), Number(stepText ?? 1)];
  if (stepText === undefined && !(Number.isInteger(first) && Number.isInteger(last)))
    throw new InputError(`${source}: add a step, as in 0.05..0.5:0.05`);
  const stride = last < first ? -Math.abs(step) : step;
  const steps = times ? Math.log(last / first) / Math.log(step) : (last - first) / stride;
  if (!(steps >= 0 && Number.isFinite(steps) && Number.isFinite(step)) || (times && step <= 0))
    throw new InputError(`${source}: this ${times ? 'factor' : 'step'} never leads from ${first} to ${last}`);
  const length = Math.floor(steps + SLACK_STEPS) + 1;
  checkCount(length, source);
  const decimals = Math.max(decimalsOf(first), decimalsOf(step));
  // Rounded so that 0.1 + 0.2 is the 0.3 that a user would type; adding 0 turns −0 into 0.
  return Array.from({ length }, (_, index) =>
    times ? Number((first * step ** index).toPrecision(15)) : Number((first + index * stride).toFixed(decimals)) + 0,
  );
}

function decimalsOf(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  return Math.min(100, Math.max(0, Math.max(0, digits.length - 2) - Number(exponent)));
}

function checkCount(count: number, source: string): void {
  if (count > MAX_GRID_POINTS)
    throw new InputError(`${source}: gives ${grouped(count)} values; the limit is ${grouped(MAX_GRID_POINTS)}`);
}
