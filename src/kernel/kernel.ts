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
  cells = 160,
}
export const enum SOURCE {
  x = 0,
  y = 1,
  key = 2,
  addressee = 3,
  frame = 4,
  width = 5,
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
}

/** Links by key, and room for their power gains. Both hold a multiple of four. */
export interface FadingBatch {
  keys: Int32Array;
  gains: Float32Array;
}

export interface Knots {
  keys: Int32Array;
  weights: Float32Array;
  count: number;
}

export interface Sinusoids {
  /** In 2^−32 turns a slot: FREQUENCY_SETS rows, each with both quadratures. */
  frequencies: Int32Array;
  /** One per sinusoid; with a link's key it gives the starting phase. */
  salts: Int32Array;
}

export interface Kernel {
  /** Every array given to the kernel comes from here. */
  allocate(cellCount: number): Cells;
  /**
   * Sums each listener's interference, with a fresh Rayleigh gain for each source. A source within
   * √trackedSquared, or one that addresses the listener, is left out of the sum and listed in `links` as
   * frame << LISTENER_BITS | listener. Returns the number of links.
   */
  interfere(field: Field): number;
  /** A fresh unit exponential for each link. */
  fadeIndependently(batch: FadingBatch, count: number, slotKey: number): void;
  /** |Σ weight · w|², with a unit complex Gaussian w for each link and knot. */
  fadeByKnots(batch: FadingBatch, count: number, knots: Knots): void;
  /** (I² + Q²)/M, with I and Q each the sum of M sinusoids. */
  fadeBySinusoids(batch: FadingBatch, count: number, sinusoids: Sinusoids, slot: number): void;
}
