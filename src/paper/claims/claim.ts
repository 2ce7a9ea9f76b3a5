import type { Estimate } from '../../math/statistics.js';
import { type Accepted, type Case, type Verdict, verdictOf, weakestCase } from './verdict.js';

/** One of the paper's claims, beside what was measured. */
export interface Claim {
  id: string;
  /** What the paper says. */
  claim: string;
  /** What is measured to test it. */
  measure: string;
  /** The setting that `value` is from: of those tested, the least favourable to the claim. */
  at: string;
  unit: '%' | '';
  /** An interval of no width is an exact value. */
  value: Estimate | null;
  /** How the paper's words are read: the least and the most that bear them out. Null leaves an end open. */
  accepted: Accepted;
  verdict: Verdict;
  note: string | null;
}

export interface ClaimTest extends Pick<Claim, 'id' | 'claim' | 'measure' | 'accepted'> {
  cases: Case[];
  unit?: Claim['unit'];
  note?: string;
  /** False where the measurement is too far from the paper's setting to decide anything. */
  canDecide?: boolean;
}

export function judge({ id, claim, measure, cases, accepted, unit = '%', note, canDecide = true }: ClaimTest): Claim {
  const { at, estimate: value } = weakestCase(cases, accepted);
  const verdict = canDecide ? verdictOf(value, accepted) : 'inconclusive';
  const where = cases.length > 1 ? `${at} (the weakest of ${cases.length})` : at;
  return { id, claim, measure, at: where, unit, value, accepted, verdict, note: note ?? null };
}
