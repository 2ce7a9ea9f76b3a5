import { isDeepStrictEqual } from 'node:util';
import type { View } from '../../contracts/agent/agent.js';
import { purposeKey, subkey } from '../../math/random.js';
import { ProbeTrial } from '../probe/trial.js';
import { type Subject, withTestBench } from './test-bench.js';

const TURNS = 300;
/** Scores show a difference sooner than choices do, but cost a call for each neighbour. */
const TURNS_PER_SCORING = 30;
const [WATCHED, EARLIER, LATER] = [0, 1, 2];

/** One node's answers to a fixed series of tables, with or without other nodes taking turns in between. */
export function transcript(subject: Subject, { inCompany }: { inCompany: boolean }): Promise<number[][]> {
  const trial = new ProbeTrial(subject.network, 1, Number.POSITIVE_INFINITY);
  const key = purposeKey(subject.seed, 'agent check');
  const tableFor = (address: number, slot: number): View =>
    Object.create(trial.draw(subkey(subkey(key, address), slot)), { slot: { value: slot } });
  return withTestBench(subject, (bench) =>
    Array.from({ length: TURNS }, (_, slot) => {
      if (inCompany) bench.turn(EARLIER, tableFor(EARLIER, slot));
      if (inCompany && slot % 3 === 1) bench.turn(LATER, tableFor(LATER, slot));
      return bench.turn(WATCHED, tableFor(WATCHED, slot), { withScores: slot % TURNS_PER_SCORING === 2 });
    }),
  );
}

/** In words, or nothing if they are the same. */
export function difference(one: readonly number[][], other: readonly number[][]): string | undefined {
  const differing = one.filter((answers, turn) => !isDeepStrictEqual(answers, other[turn])).length;
  return differing === 0 ? undefined : `${differing} of ${one.length} answers changed`;
}
