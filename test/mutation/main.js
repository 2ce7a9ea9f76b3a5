/** npm run test:mutation -- [--side ideal|packet] [--sample N] [--seed N] [--seconds N] [--only PATTERN]. See docs/validation.md. */

import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import glob from 'fast-glob';
import { freeze, plant, startRunner } from './frozen-copy.js';
import { allMutants, namedMutants } from './mutants.js';
import { SIDES } from './sides.js';

const NO_MUTANT = -1;

const option = (fallback) => ({ type: 'string', default: fallback });
const { values: options } = parseArgs({
  options: { side: option('ideal'), sample: option('200'), seed: option('1'), seconds: option('5'), only: option('') },
});
const side = SIDES[options.side];
if (!side) throw new Error(`--side is ${Object.keys(SIDES).join(' or ')}`);

const oneLine = (code) => code.replace(/ ?\/\*.*?\*\//g, '').replace(/\s+/g, ' ');
const labelOf = ({ name, file, line, from, to }) => name ?? `${file}:${line}  ${oneLine(from)}  →  ${oneLine(to)}`;

function sampleOf(mutants) {
  const rank = (mutant) =>
    createHash('sha1')
      .update(`${options.seed} ${labelOf(mutant)}`)
      .digest('hex');
  const ranked = mutants.map((mutant) => [rank(mutant), mutant]).sort(([a], [b]) => a.localeCompare(b));
  const sample = ranked.slice(0, Number(options.sample)).map(([, mutant]) => mutant);
  return sample.filter((mutant) => new RegExp(options.only).test(labelOf(mutant)));
}

const copy = freeze();
process.on('exit', () => rmSync(copy, { recursive: true, force: true })).on('SIGINT', () => process.exit(130));
const source = join(copy, 'dist/src');
const population = allMutants(source, side.sources);
const mutants = [...namedMutants(source, side.named), ...sampleOf(population)].map((mutant, id) => ({ ...mutant, id }));
plant(copy, mutants);
const files = glob.sync(side.tests, { cwd: join(copy, 'test') }).sort();

let warm = await startRunner(copy, files);
if (warm.isOver) throw new Error('the test files do not load');
const tests = [];
for (const [index, test] of warm.tests.entries()) {
  const startMs = performance.now();
  const outcome = await warm.run(index, NO_MUTANT, 600);
  if (outcome.failure) {
    console.log(`LEFT OUT  ${test.file}: "${test.title}" fails with no mutant: ${outcome.failure}`);
    process.exitCode = 1;
  } else
    tests.push({ ...test, ...outcome, index, limitSeconds: 10 + (performance.now() - startMs) / 200, victims: [] });
}
console.log(
  `${tests.length} tests pass in ${tests.reduce((sum, test) => sum + test.cpuSeconds, 0).toFixed(0)} CPU seconds`,
);

/** The tests that reach the mutant, the likeliest killer for its cost first, as many as fit in the time. */
function candidatesFor({ id, name, file }, isConstant) {
  const neighbours = mutants.filter((other) => other.file === file).map((other) => other.id);
  const chanceOf = (test) =>
    (test.file.split('/')[0] === file.split('/')[0] ? 5 : 1) +
    5 * test.victims.filter((victim) => neighbours.includes(victim)).length;
  let leftSeconds = name ? Number.POSITIVE_INFINITY : Number(options.seconds);
  return tests
    .filter(({ reached }) => isConstant || reached.includes(id))
    .sort((a, b) => a.cpuSeconds / chanceOf(a) - b.cpuSeconds / chanceOf(b))
    .filter(({ cpuSeconds }) => {
      const hasTime = leftSeconds > 0;
      leftSeconds -= cpuSeconds;
      return hasTime;
    });
}

async function killerOf(mutant, isFresh = false) {
  // What is computed as a module loads needs a process of its own.
  const isConstant = warm.reachedAtLoad.includes(mutant.id);
  const runner = isConstant ? await startRunner(copy, files, mutant.id) : warm;
  try {
    for (const test of candidatesFor(mutant, isConstant)) {
      const { failure, cpuSeconds } = await runner.run(test.index, mutant.id, test.limitSeconds);
      if (failure) {
        // The test may have failed for what an earlier mutant left behind in the warm process.
        const isDoubtful = !isFresh && !isConstant && !runner.isOver;
        if (isDoubtful && (await warm.run(test.index, NO_MUTANT, test.limitSeconds)).failure) {
          warm.stop();
          warm = await startRunner(copy, files);
          return await killerOf(mutant, true);
        }
        test.victims.push(mutant.id);
        return `${test.file}: ${test.title}${runner.isOver ? ` (${failure})` : ''}`;
      }
      test.cpuSeconds = Math.min(test.cpuSeconds, cpuSeconds);
    }
    return undefined;
  } finally {
    if (isConstant) runner.stop();
    if (warm.isOver) warm = await startRunner(copy, files);
  }
}

for (const mutant of mutants) {
  mutant.killer = await killerOf(mutant);
  console.log(mutant.killer ? `killed    ${labelOf(mutant)}  by  ${mutant.killer}` : `SURVIVED  ${labelOf(mutant)}`);
}
warm.stop();

const score = (list) => `${list.filter(({ killer }) => killer).length} of ${list.length} killed`;
console.log(`\nNamed errors: ${score(mutants.filter(({ name }) => name))}`);
console.log(`Sample of ${population.length} mutants: ${score(mutants.filter(({ name }) => !name))}`);
if (mutants.some(({ name, killer }) => name && !killer)) process.exitCode = 1;
