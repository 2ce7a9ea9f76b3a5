import type { Estimate } from '../../math/statistics.js';

export type Verdict = 'holds' | 'does not hold' | 'inconclusive';

/** The values that bear a claim out. Null leaves an end open. */
export type Accepted = [least: number | null, most: number | null];

/** A claim may be about many settings. Each is a case. */
export interface Case {
  at: string;
  estimate: Estimate | null;
}

/** It holds if the whole interval is accepted, and does not if none of it is. */
export function verdictOf(estimate: Estimate | null, [least, most]: Accepted): Verdict {
  if (!estimate?.ci95) return 'inconclusive';
  const [low, high] = estimate.ci95;
  if (high < (least ?? high) || low > (most ?? low)) return 'does not hold';
  return low >= (least ?? low) && high <= (most ?? high) ? 'holds' : 'inconclusive';
}

/** The case that is least favourable to the claim, whose verdict is therefore the claim's. */
export function weakestCase(cases: Case[], accepted: Accepted): Case {
  const [least, most] = [accepted[0] ?? Number.NEGATIVE_INFINITY, accepted[1] ?? Number.POSITIVE_INFINITY];
  const rank = ({ estimate }: Case): number =>
    ['does not hold', 'inconclusive', 'holds'].indexOf(verdictOf(estimate, accepted));
  const margin = ({ estimate }: Case): number =>
    estimate ? Math.min(estimate.mean - least, most - estimate.mean) : -Number.MAX_VALUE;
  return cases.toSorted((a, b) => rank(a) - rank(b) || margin(a) - margin(b))[0];
}
