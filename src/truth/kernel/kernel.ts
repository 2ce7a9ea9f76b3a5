/** The per-link arithmetic of the channel: what the SIMD kernel and its plain TypeScript twin both do. */

export const MAX_LISTENERS = 32;
export const LISTENER_BITS = 5;
/** Each is a column of MAX_LISTENERS cells. */
export const enum LISTENER {
  x = 0,
  y = 32,
  key = 64,
  address = 96,
  power = 128,
  shadowKey = 160,
  cells = 192,
}
export const enum SOURCE {
  x = 0,
  y = 1,
  key = 2,
  addressee = 3,
  frame = 4,
  shadowKey = 5,
  width = 6,
}
/** Far transmitters taken together: they give weight · (1 + spread/r²) · r^−α. */
export const enum CLUSTER {
  x = 0,
  y = 1,
  weight = 2,
  spread = 3,
  width = 4,
}

export const SINUSOIDS_PER_QUADRATURE = 32;
export const FREQUENCY_SETS = 128;
export const WAVES_PER_LINK = 2 * SINUSOIDS_PER_QUADRATURE;
/** A set of plane waves. Each column has a cell for every wave of both quadratures. */
export const enum WAVE {
  firstX = 0,
  firstY = 64,
  secondX = 128,
  secondY = 192,
  frequency = 256,
  cells = 320,
}

/** h = direct + scattered · w, with w of unit variance. Their squares add up to 1. */
export interface Amplitudes {
  direct: number;
  scattered: number;
}

/** One piece of the kernel's memory, seen both ways. */
export interface Cells {
  floats: Float32Array;
  integers: Int32Array;
}

/** A group of nearby listeners and all that they hear. Lengths are in zone radii, from the group's centre. */
export interface Field {
  listeners: Cells;
  listenerCount: number;
  sources: Cells;
  sourceCount: number;
  clusters: Cells;
  clusterCount: number;
  links: Int32Array;
  alpha: number;
  period: number;
  trackedSquared: number;
  amplitudes: Amplitudes;
  /** Shadowing is e^(nepers · z). */
  nepers: number;
}

/** Links by key, and room for their power gains. Both hold a multiple of four. */
export interface FadingBatch {
  keys: Int32Array;
  gains: Float32Array;
  /** Two nodes a link, where gains depend on positions. */
  ends: Int32Array;
  /** Where given, fading also leaves h itself here. */
  parts?: { reals: Float32Array; imaginaries: Float32Array };
}

export interface Knots {
  keys: Int32Array;
  weights: Float32Array;
  count: number;
  direct: number;
}

export interface Sinusoids {
  /** In 2^−32 turns a slot: FREQUENCY_SETS rows, each with both quadratures. */
  frequencies: Int32Array;
  /** One per sinusoid; with a link's key it gives the starting phase. */
  salts: Int32Array;
}

export interface Waves {
  /** FREQUENCY_SETS sets. A wave's phase, in 2^−32 turns, adds its columns times the ends' places and the slot. */
  table: Int32Array;
  salts: Int32Array;
  /** x and y of each node. */
  places: Int32Array;
}

export interface Kernel {
  /** Every array given to the kernel comes from here. */
  allocate(cellCount: number): Cells;
  /**
   * Sums each listener's interference, with fresh fading and keyed shadowing for each source. One within
   * √trackedSquared, or one that addresses the listener, is left out of the sum and listed in `links` as
   * frame << LISTENER_BITS | listener. Returns the number of links.
   */
  interfere(field: Field): number;
  /** A fresh |h|² for each link. */
  fadeIndependently(batch: FadingBatch, count: number, amplitudes: Amplitudes, slotKey: number): void;
  /** |direct + Σ weight · w|², with a unit complex Gaussian w for each link and knot. */
  fadeByKnots(batch: FadingBatch, count: number, knots: Knots): void;
  /** |h|² for w = (I + jQ)/√M, with I and Q each the sum of M sinusoids. */
  fadeBySinusoids(batch: FadingBatch, count: number, sinusoids: Sinusoids, amplitudes: Amplitudes, slot: number): void;
  /** The same with plane waves. */
  fadeByWaves(batch: FadingBatch, count: number, waves: Waves, amplitudes: Amplitudes, slot: number): void;
  /** Multiplies each gain by e^(nepers · z), with a standard normal z that follows from the link's key. */
  shadowByKeys(batch: FadingBatch, count: number, nepers: number): void;
  /** The same with z = (I + Q)/√M, from plane waves. */
  shadowByWaves(batch: FadingBatch, count: number, waves: Waves, nepers: number): void;
}
