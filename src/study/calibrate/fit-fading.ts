/** The K factor from how far single frames swing about their link's mean, and ageing from how quickly they do. */

import { invert, minimise } from '../../math/minimise.js';
import { fromDecibels } from '../../math/radio.js';
import { decibelCorrelationOf, ricianDecibels } from '../../math/rician-decibels.js';
import { sumOf } from '../../math/sums.js';
import { type Fitted, groupsOf, jackknife, leavingOneOut, transformed } from './intervals.js';
import type { LinkMean } from './link-means.js';
import { lagsFor, pooled, type Swings, swingsOf, varianceOf, variogramOf } from './swings.js';

/** Of the scattered part w. With one time scale the share is 0. */
export interface Ageing {
  fastSeconds: number;
  slowSeconds: number;
  slowShare: number;
}

export interface FadingFit {
  /** The standard deviation about a link's mean, as measured. */
  spreadDb: number;
  ricianKDb: Fitted;
  /** Undefined where successive rows are independent, or have no times. */
  ageing?: Ageing;
  /** The time for the correlation of w to fall to 1/e. */
  coherenceSeconds?: Fitted;
  /** Of the decibels. */
  correlations: { seconds: number; measured: number; modelled: number }[];
}

/** Below the first, fading is Rayleigh's to the eye; above the second, there is none. */
export const K_LIMITS_DB = [-20, 40] as const;
const LEAST_CORRELATION = 0.05;
const LEAST_LAGS = { oneScale: 3, twoScales: 6 };
/** A second time scale must mend an error of this much in the correlation. */
const LEAST_MISFIT = 0.03;

/** `stepDb` is the step of the readings, whose rounding adds a variance of its own. */
export function fitFading(links: LinkMean[], stepDb: number): FadingFit {
  const lags = lagsFor(links);
  const groups = groupsOf(links).map((group) => swingsOf(group, lags));
  const all = pooled(groups);
  const rounding = stepDb ** 2 / 12;
  const plainVariance = (kept: Swings[]): number => varianceOf(pooled(kept)) - rounding;
  const kDbOf = (variance: number): number =>
    invert((kDb) => -(ricianDecibels(fromDecibels(kDb)).deviationDb ** 2), -variance, ...K_LIMITS_DB);
  const spreadDb = Math.sqrt(varianceOf(all));
  const measured = variogramOf(all).map(({ seconds, variance }) => ({
    seconds,
    measured: 1 - variance / spreadDb ** 2,
  }));
  const leastCorrelation = Math.max(LEAST_CORRELATION, 4 / Math.sqrt(all.lags[0].count));
  if (
    measured.length < LEAST_LAGS.oneScale ||
    !(measured[0].measured > leastCorrelation) ||
    plainVariance(groups) <= 0
  ) {
    const ricianKDb = transformed(jackknife(plainVariance(groups), leavingOneOut(groups, plainVariance)), kDbOf);
    return {
      spreadDb,
      ricianKDb,
      correlations: spreadDb > 0 ? measured.map((point) => ({ ...point, modelled: 0 })) : [],
    };
  }
  const curve = new AgeingCurve(decibelCorrelationOf(fromDecibels(kDbOf(plainVariance(groups)))), rounding);
  const ageing = curve.bestFor(all);
  const refits = leavingOneOut(groups, pooled).map((swings) => ({ swings, ageing: curve.refined(swings, ageing) }));
  const fitted = (figure: (swings: Swings, ageing: Ageing) => number, transform: (value: number) => number): Fitted => {
    const partial = refits.map((refit) => figure(refit.swings, refit.ageing));
    return transformed(jackknife(figure(all, ageing), partial), transform);
  };
  const modelled = curve.variogramFor(all, ageing);
  return {
    spreadDb,
    ricianKDb: fitted((swings, scales) => curve.varianceOf(swings, scales), kDbOf),
    ageing,
    coherenceSeconds: fitted((_, scales) => Math.log(coherenceSecondsOf(scales)), Math.exp),
    correlations: measured.map((point, lag) => ({ ...point, modelled: 1 - modelled[lag] / spreadDb ** 2 })),
  };
}

function correlationOf({ fastSeconds, slowSeconds, slowShare }: Ageing, seconds: number): number {
  return (1 - slowShare) * Math.exp(-seconds / fastSeconds) + slowShare * Math.exp(-seconds / slowSeconds);
}

function coherenceSecondsOf(ageing: Ageing): number {
  return invert((seconds) => -correlationOf(ageing, seconds), -1 / Math.E, 0, ageing.slowSeconds);
}

/** The variogram that the emulator's fading would give, and the time scales that bring it closest to a measured one. */
class AgeingCurve {
  constructor(
    private readonly toDecibelCorrelation: (correlation: number) => number,
    private readonly rounding: number,
  ) {}

  /** Of the fading itself. A link's own mean takes up part of it: the mean correlation of two of its rows. */
  varianceOf(swings: Swings, ageing: Ageing): number {
    const rowCount = swings.heardCount / swings.linkCount;
    const roundSeconds = swings.lags[0].seconds / swings.lags[0].count;
    let shared = 0;
    for (let lag = 1, width = 1; lag < rowCount; lag += width, width = Math.ceil(lag / 4)) {
      const middle = lag + (width - 1) / 2;
      shared += width * Math.max(0, rowCount - middle) * this.correlationAt(ageing, middle * roundSeconds);
    }
    return (varianceOf(swings) - this.rounding) / (1 - (2 * shared) / (rowCount * (rowCount - 1)));
  }

  variogramFor(swings: Swings, ageing: Ageing): number[] {
    const variance = this.varianceOf(swings, ageing);
    return variogramOf(swings).map(
      ({ seconds }) => this.rounding + variance * (1 - this.correlationAt(ageing, seconds)),
    );
  }

  bestFor(swings: Swings): Ageing {
    const times = variogramOf(swings).map(({ seconds }) => seconds);
    const best = (starts: Ageing[]): Ageing =>
      starts
        .map((start) => this.refined(swings, start))
        .reduce((a, b) => (this.cost(swings, b) < this.cost(swings, a) ? b : a));
    const one = best(
      [times[0], times[times.length - 1]].map((at) => ({ fastSeconds: at, slowSeconds: at, slowShare: 0 })),
    );
    const isEnough = this.misfits(swings, one).every((misfit) => Math.abs(misfit) < LEAST_MISFIT);
    if (isEnough || times.length < LEAST_LAGS.twoScales) return one;
    const two = best(
      [2, 8].map((apart) => ({
        fastSeconds: one.fastSeconds / apart,
        slowSeconds: one.fastSeconds * apart,
        slowShare: 0.5,
      })),
    );
    return this.cost(swings, two) < this.cost(swings, one) / 3 ? two : one;
  }

  /** It keeps the number of time scales, and to the times that the survey can show. */
  refined(swings: Swings, { fastSeconds, slowSeconds, slowShare }: Ageing): Ageing {
    const times = variogramOf(swings).map(({ seconds }) => seconds);
    const within = (log: number): number =>
      Math.min(2 * times[times.length - 1], Math.max(times[0] / 5, Math.exp(log)));
    const ageingAt = ([first, second = first, logOdds = Number.NEGATIVE_INFINITY]: number[]): Ageing => ({
      fastSeconds: within(Math.min(first, second)),
      slowSeconds: within(Math.max(first, second)),
      slowShare: 1 / (1 + Math.exp(-logOdds)),
    });
    const start = (slowShare > 0 ? [fastSeconds, slowSeconds, slowShare / (1 - slowShare)] : [fastSeconds]).map(
      Math.log,
    );
    return ageingAt(minimise((point) => this.cost(swings, ageingAt(point)), start, 0.25));
  }

  private misfits(swings: Swings, ageing: Ageing): number[] {
    const modelled = this.variogramFor(swings, ageing);
    return variogramOf(swings).map(({ variance }, lag) => (variance - modelled[lag]) / varianceOf(swings));
  }

  private cost(swings: Swings, ageing: Ageing): number {
    return sumOf(this.misfits(swings, ageing), (misfit) => misfit ** 2);
  }

  private correlationAt(ageing: Ageing, seconds: number): number {
    return this.toDecibelCorrelation(correlationOf(ageing, seconds));
  }
}
