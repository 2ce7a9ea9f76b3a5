/** Compares wanet's <math.h> with the C library's. To store its answers anew: node test/support/c-math.js > FILE */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { C_MATH } from '#src/hosts/wasm/c-math.js';

const signed = (values) => values.flatMap((value) => [value, -value]);
const EDGES = [Number.NaN, ...signed([0, 0.5, 1, 2, 3, Number.POSITIVE_INFINITY])];
const SINGLES = [
  ...EDGES,
  ...signed([5e-324, 1e-9, 0.49999999999999994, 1.0001, 2.5, 5, 8, 11.7, 23, 26.5, 171.5, 1000, 1e300]),
];
const EXPONENTS = signed([1, 1074, 1075, 2097, 2 ** 31 - 1]);

const pairs = (xs, ys) => xs.flatMap((x) => ys.map((y) => [x, y]));
export const takesTwo = (name) => ['pow', 'atan2', 'hypot', 'fmod', 'ldexp'].includes(name);

/** Poles, zeros, infinities, whole numbers and the ends of the range. */
export function edgeArguments(name) {
  if (name === 'ldexp') return pairs([...EDGES, 5e-324, 1.5, 1e308], EXPONENTS);
  return takesTwo(name) ? pairs(EDGES, EDGES) : pairs(SINGLES, [0]);
}

export const textOf = (value) => (Object.is(value, -0) ? '-0' : String(value));

/** The answers of the machine's C library, by gcc, to each function's `argumentsOf(name)`. */
export function answersOfC(argumentsOf) {
  const calls = Object.keys(C_MATH).map(
    (name) => `if (!strcmp(v[1], "${name}")) a[0] = ${name}(a[0]${takesTwo(name) ? ', a[1]' : ''});`,
  );
  const input = `#include <math.h>\n#include <stdio.h>\n#include <string.h>
    int main(int c, char **v) { for (double a[2]; fread(a, 8, 2, stdin); fwrite(a, 8, 1, stdout)) { ${calls.join('\n')} } }`;
  const folder = mkdtempSync(join(tmpdir(), 'wanet-test-'));
  const program = join(folder, 'math');
  try {
    execFileSync('gcc', ['-x', 'c', '-', '-lm', '-o', program], { input });
    const answers = (name) => execFileSync(program, [name], { input: Float64Array.from(argumentsOf(name).flat()) });
    return Object.fromEntries(
      Object.keys(C_MATH).map((name) => [name, [...new Float64Array(new Uint8Array(answers(name)).buffer)]]),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const MOST_ULPS = { round: 0, fmod: 0, ldexp: 0, cbrt: 4, erf: 4, erfc: 16, lgamma: 16, tgamma: 16 };

/** What is not a number, infinite, zero or a small whole number must be exact. The rest may be a few last places off. */
export function disagreements(name, argumentList, answers) {
  return argumentList.flatMap(([x, y], index) => {
    const [ours, theirs] = [C_MATH[name](x, y), answers[index]];
    const isExact =
      !Number.isFinite(theirs) || (Number.isInteger(theirs) && Number.isInteger(x) && Math.abs(theirs) < 2 ** 32);
    // Below 0, ln |Γ| has zeros near which only the absolute error is small.
    const size = Math.max(Math.abs(theirs), name === 'lgamma' && x < 0 ? 1 : 0);
    const allowed = isExact ? 0 : (MOST_ULPS[name] ?? 2) * Math.max(size * Number.EPSILON, Number.MIN_VALUE);
    const agrees = Object.is(ours, theirs) || (allowed > 0 && Math.abs(ours - theirs) <= allowed);
    return agrees ? [] : [`${name}(${textOf(x)}, ${textOf(y)}) is ${textOf(ours)}, not ${textOf(theirs)}`];
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, answers] of Object.entries(answersOfC(edgeArguments))) console.log(name, ...answers.map(textOf));
}
