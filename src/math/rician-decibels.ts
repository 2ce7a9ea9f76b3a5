/** A Rician gain as a survey sees it: 10 log₁₀ |h|². (K + 1)|h|² is Gamma(1 + J), with J Poisson of mean K. */

import jStat from 'jstat';
import { fromDecibels } from './radio.js';
import { tabulate } from './tabulate.js';

const DECIBELS_PER_NEPER = 10 / Math.LN10;
const EULER_GAMMA = 0.5772156649015329;
/** The plane of w is summed on a grid of this step, out to this many standard deviations. */
const GRID = { step: 0.1, reach: 3.5 };

/** Calls `visit` with each J that matters, its chance, and the digamma and trigamma functions at 1 + J. */
function overMixture(k: number, visit: (j: number, chance: number, digamma: number, trigamma: number) => void): void {
  let [logChance, digamma, trigamma] = [-k, -EULER_GAMMA, Math.PI ** 2 / 6];
  for (let j = 0; j < k + 8 * Math.sqrt(k) + 12; j++) {
    if (logChance > -30) visit(j, Math.exp(logChance), digamma, trigamma);
    logChance += Math.log(k / (j + 1));
    digamma += 1 / (j + 1);
    trigamma -= 1 / (j + 1) ** 2;
  }
}

/** −2.51 and 5.57 dB for Rayleigh fading, where K is 0. */
export function ricianDecibels(k: number): { meanDb: number; deviationDb: number } {
  let [mean, square] = [0, 0];
  overMixture(k, (_, chance, digamma, trigamma) => {
    const log = digamma - Math.log1p(k);
    mean += chance * log;
    square += chance * (trigamma + log ** 2);
  });
  return { meanDb: DECIBELS_PER_NEPER * mean, deviationDb: DECIBELS_PER_NEPER * Math.sqrt(square - mean ** 2) };
}

/** The chance that the gain is below `levelDb`. */
export function ricianShareBelow(k: number, levelDb: number): number {
  let share = 0;
  overMixture(k, (j, chance) => {
    share += chance * jStat.lowRegGamma(1 + j, (k + 1) * fromDecibels(levelDb));
  });
  return share;
}

/** E ln |m + w|² = ln |m|² + E₁(|m|²), of |m|². */
const meanLogPower = tabulate(
  (power) => (power >= 20 ? Math.log(power) : ricianDecibels(power).meanDb / DECIBELS_PER_NEPER + Math.log1p(power)),
  0,
  20,
  0.02,
);

/** The correlation of the decibels, as a function of the correlation ρ of w. Given w, the later h is Rician again. */
export function decibelCorrelationOf(k: number): (correlation: number) => number {
  const { step, reach } = GRID;
  const covarianceAt = (rho: number): number => {
    const fresh = Math.max(1e-12, 1 - rho ** 2);
    let [total, first, second, product] = [0, 0, 0, 0];
    for (let along = step / 2 - reach; along < reach; along += step) {
      for (let across = step / 2; across < reach; across += step) {
        const weight = Math.exp(-(along ** 2) - across ** 2);
        const now = Math.log((Math.sqrt(k) + along) ** 2 + across ** 2);
        const later = meanLogPower(((Math.sqrt(k) + rho * along) ** 2 + (rho * across) ** 2) / fresh);
        total += weight;
        first += weight * now;
        second += weight * later;
        product += weight * now * later;
      }
    }
    return product / total - (first * second) / total ** 2;
  };
  const variance = covarianceAt(1);
  // Near ρ = 1 the curve is steep, so it is tabulated over √(1 − ρ).
  const byRoot = tabulate((root) => covarianceAt(1 - root ** 2) / variance, 0, 1, 0.04);
  return (rho) => (rho < 1e-9 ? 0 : byRoot(Math.sqrt(1 - rho)));
}
