import type { Network } from '../../contracts/agent/agent.js';
import { rateOverPlane } from '../../contracts/toolkit/rate-integral.js';
import { quadraturePoints } from '../../math/quadrature.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { tabulate } from '../../math/tabulate.js';

const RINGS = 400;
const FINEST_STEP_DB = 0.25;
/** A unit exponential is −ln u for a uniform u. */
const EXCESS_GAINS = quadraturePoints(0, 1, 2).map(({ at, weight }) => ({ gain: -Math.log(at), weight }));

/**
 * The threshold T that maximises ADORP in a Poisson network with these parameters. Neighbours above T have density
 * λ e^(−T r^α); the farthest is chosen; its signal is T plus an exponential of mean r^−α; and it earns r q(S).
 */
export function tuneThresholdDb(network: Network): number {
  const { alpha, density, zoneRadius } = network;
  const nearest = Math.min(zoneRadius, density ** -0.5) / 100;
  const [leastDb, mostDb] = [-alpha * toDecibels(zoneRadius) - 20, -alpha * toDecibels(nearest)];
  const exactRate = rateOverPlane(network);
  const logOf = (decibels: number): number => Math.log(fromDecibels(decibels));
  const rate = tabulate((logSignal) => exactRate(Math.exp(logSignal)), logOf(leastDb), logOf(mostDb), 1 / 8);
  const ringStep = Math.log(zoneRadius / nearest) / RINGS;

  function progressAt(thresholdDb: number): number {
    const threshold = fromDecibels(thresholdDb);
    let noneFarther = 1;
    let progress = 0;
    for (let ring = 0.5; ring < RINGS; ring++) {
      const r = zoneRadius * Math.exp(-ring * ringStep);
      const meanSignal = r ** -alpha;
      const someHere = -Math.expm1(-2 * Math.PI * density * r * r * ringStep * Math.exp(-threshold / meanSignal));
      for (const { gain, weight } of EXCESS_GAINS) {
        progress += noneFarther * someHere * weight * r * rate(Math.log(threshold + gain * meanSignal));
      }
      noneFarther *= 1 - someHere;
    }
    return progress;
  }

  function bestOnGrid(fromDb: number, toDb: number, stepDb: number): number {
    const grid = Array.from({ length: Math.ceil((toDb - fromDb) / stepDb) + 1 }, (_, step) => fromDb + step * stepDb);
    const progress = grid.map(progressAt);
    return grid[progress.indexOf(Math.max(...progress))];
  }

  const coarseStepDb = Math.ceil(alpha / 2);
  const coarseDb = bestOnGrid(Math.floor(leastDb), mostDb, coarseStepDb);
  return bestOnGrid(coarseDb - coarseStepDb, coarseDb + coarseStepDb, FINEST_STEP_DB);
}
