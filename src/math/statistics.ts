import jStat from 'jstat';

export interface Estimate {
  mean: number;
  /** Null when there is only one sample. */
  ci95: [low: number, high: number] | null;
}

/** Student's interval around a mean whose standard error comes from `count` independent samples. */
export function estimateWithError(mean: number, standardError: number, count: number): Estimate {
  if (count < 2) return { mean, ci95: null };
  // Past this many degrees of freedom the quantile is the normal one to 0.001%.
  const halfWidth = jStat.studentt.inv(0.975, Math.min(count - 1, 100_000)) * standardError;
  return { mean, ci95: [mean - halfWidth, mean + halfWidth] };
}

export function meanOf(samples: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < samples.length; index++) sum += samples[index];
  if (Number.isFinite(sum)) return sum / samples.length;
  const scale = scaleOf(samples);
  return scale === 1 ? sum / samples.length : scale * meanOf(Float64Array.from(samples, (sample) => sample / scale));
}

/** What to divide samples by when their sums overflow: the largest size among them, or 1 where that cannot help. */
function scaleOf(samples: ArrayLike<number>): number {
  const largest = Array.from(samples).reduce((most, sample) => Math.max(most, Math.abs(sample)), 1);
  return Number.isFinite(largest) ? largest : 1;
}

export function standardErrorOf(samples: ArrayLike<number>): number {
  const mean = meanOf(samples);
  let squares = 0;
  for (let index = 0; index < samples.length; index++) squares += (samples[index] - mean) ** 2;
  const scale = Number.isFinite(squares) ? 1 : scaleOf(samples);
  if (scale > 1) return scale * standardErrorOf(Float64Array.from(samples, (sample) => sample / scale));
  return Math.sqrt(squares / (samples.length - 1) / samples.length);
}

/** The mean of one or more independent samples. */
export function estimateMean(samples: ArrayLike<number>): Estimate {
  return estimateWithError(meanOf(samples), standardErrorOf(samples), samples.length);
}

/** mean(tops) / mean(bottoms) of paired samples, by the delta method. Null when the bottoms average 0. */
export function estimateRatio(tops: ArrayLike<number>, bottoms: ArrayLike<number>): Estimate | null {
  const bottom = meanOf(bottoms);
  if (bottom === 0) return null;
  const ratio = meanOf(tops) / bottom;
  const residuals = Float64Array.from(tops, (top, index) => (top - ratio * bottoms[index]) / bottom);
  return estimateWithError(ratio, standardErrorOf(residuals), tops.length);
}

/** Null where there is nothing to measure. */
export function ratioOrNull(top: number, bottom: number): number | null {
  return bottom > 0 ? top / bottom : null;
}
