/**
 * How many runs each grid point gets. The answer depends only on the results of the first so many seeds, never on the
 * order in which runs end, so it is the same on any number of cores and after any interruption.
 */

import type { Estimate } from '../../math/statistics.js';
import type { Measures } from '../../measure/metrics/measures.js';
import type { RunOutcome } from '../pool/outcome.js';
import { sizeOf } from './grid.js';
import type { RunKey, Study } from './study.js';
import { estimateOf } from './trust.js';

/** `study` is there if an earlier build did the run, and is the id by which that build knew the study. */
export type SavedOutcome = RunOutcome & { study?: string };

/** By grid point, then by replication, with holes for the runs that have not ended. */
export type Outcomes = (SavedOutcome | undefined)[][];

/** A stage at most doubles the runs, as a variance from few of them is rough, and adds a tenth at least. */
const [LEAST_GROWTH, MOST_GROWTH] = [1.1, 2];

export function noOutcomes({ vary }: Study): Outcomes {
  return Array.from({ length: sizeOf(vary) }, () => []);
}

export function measuresIn(outcome: RunOutcome | undefined): Measures | undefined {
  return outcome && 'measures' in outcome ? outcome.measures : undefined;
}

/** The interval's longer half, as a share of the mean. */
export function precisionOf(estimate: Estimate | null): number {
  if (!estimate?.ci95) return Number.POSITIVE_INFINITY;
  const halfWidth = Math.max(estimate.ci95[1] - estimate.mean, estimate.mean - estimate.ci95[0]);
  return halfWidth === 0 ? 0 : halfWidth / Math.abs(estimate.mean);
}

/** The runs that a point needs, as far as can be told. Ending them all may call for another stage. */
export function runsWanted({ runs, precision }: Study, outcomes: Outcomes[number]): number {
  let count = runs;
  while (precision && count < precision.maxRuns) {
    const finished = outcomes.slice(0, count).flatMap((outcome) => measuresIn(outcome) ?? []);
    const estimate = estimateOf(finished, precision.metric);
    if (finished.length < count || estimate === null) break;
    const excess = precisionOf(estimate) / precision.share;
    if (excess <= 1) break;
    // The half-width falls as 1/√n.
    const growth = Math.min(MOST_GROWTH, Math.max(LEAST_GROWTH, excess ** 2));
    count = Math.min(precision.maxRuns, Math.ceil(count * growth));
  }
  return count;
}

/** Seed by seed, so that an interrupted sweep has some runs at every point. */
export function wantedKeys(study: Study, outcomes: Outcomes): RunKey[] {
  return outcomes
    .flatMap((ofPoint, point) =>
      Array.from({ length: runsWanted(study, ofPoint) }, (_, replication) => ({ point, replication })),
    )
    .sort((a, b) => a.replication - b.replication);
}
