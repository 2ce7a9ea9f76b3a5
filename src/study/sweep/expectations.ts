import { judge, worstOf } from '../../measure/metrics/expectations.js';
import type { Expectation } from '../../measure/result.js';
import { measuresIn, type Outcomes } from './replications.js';
import { type Study, seedOf } from './study.js';

/** One expectation at one grid point. It holds if it does in every run. `value` and `seed` are of the worst run. */
export interface SweepExpectation extends Expectation {
  seed: number;
  runs: number;
  failedRuns: number;
}

export function expectationsOver(study: Study, outcomes: Outcomes[number]): SweepExpectation[] {
  const judged = outcomes.flatMap((outcome, replication) => {
    const [measures, seed] = [measuresIn(outcome), seedOf(study, replication)];
    return measures ? [judge(study.scenario.expect, measures).map((one) => ({ ...one, seed }))] : [];
  });
  return (judged[0] ?? []).map((_, index) => {
    const all = judged.map((ofRun) => ofRun[index]);
    return { ...worstOf(all), runs: all.length, failedRuns: all.filter(({ holds }) => !holds).length };
  });
}
