/** Estimates for samples that Student's interval of the mean does not suit: costs with rare large values, and shares. */

import jStat from 'jstat';
import { type Estimate, estimateMean, meanOf, standardErrorOf } from './statistics.js';

/** The geometric mean of tops / bottoms, with Student's interval on the logarithms. Null unless all are above 0. */
export function estimateTypicalRatio(tops: readonly number[], bottoms: readonly number[]): Estimate | null {
  if (![...tops, ...bottoms].every((sample) => sample > 0)) return null;
  const { mean, ci95 } = estimateMean(tops.map((top, pair) => Math.log(top) - Math.log(bottoms[pair])));
  return { mean: Math.exp(mean), ci95: ci95 && [Math.exp(ci95[0]), Math.exp(ci95[1])] };
}

/** Student's interval, cut to 0 and 1. */
export function estimateShare(shares: readonly number[]): Estimate {
  const { mean, ci95 } = estimateMean(shares);
  return { mean, ci95: ci95 && [Math.max(0, ci95[0]), Math.min(1, ci95[1])] };
}

/**
 * The mean of shares of `trials` trials in all, which need not be independent within a sample. The interval is Clopper
 * and Pearson's, for as many independent trials as would give the samples' spread (Korn and Graubard, 1998).
 */
export function estimateShareOfTrials(shares: readonly number[], trials: number): Estimate {
  const mean = meanOf(shares);
  if (shares.length < 2) return { mean, ci95: null };
  const widening = jStat.studentt.inv(0.975, Math.min(shares.length - 1, 100_000)) / 1.96;
  const variance = (widening * standardErrorOf(shares)) ** 2;
  const worth = variance > 0 ? Math.min(trials, (mean * (1 - mean)) / variance) : trials;
  const [hits, misses] = [worth * mean, worth * (1 - mean)];
  const lowestFor = (some: number, others: number): number => (some > 0 ? jStat.beta.inv(0.025, some, others + 1) : 0);
  return { mean, ci95: [Math.min(mean, lowestFor(hits, misses)), Math.max(mean, 1 - lowestFor(misses, hits))] };
}

/** The third central moment over the second's power of 3/2; 0 for equal samples. */
export function skewnessOf(samples: readonly number[]): number {
  const mean = meanOf(samples);
  const moment = (power: number): number => meanOf(samples.map((sample) => (sample - mean) ** power));
  return moment(3) / moment(2) ** 1.5 || 0;
}
