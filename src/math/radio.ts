/** Formulas that the broker and the nodes both know. */

export function fromDecibels(decibels: number): number {
  return 10 ** (decibels / 10);
}

export function toDecibels(ratio: number): number {
  return 10 * Math.log10(ratio);
}

/** Shannon's rate in bit/s/Hz. */
export function rateAt(sinr: number): number {
  return Math.log1p(sinr) * Math.LOG2E;
}

/** r^−α from r², with r no less than `minDistance`. The paper's two exponents skip the slow general power. */
export function pathGain(squaredDistance: number, { alpha, minDistance }: PathLoss): number {
  const squared = Math.max(squaredDistance, minDistance * minDistance);
  if (alpha === 4) return 1 / (squared * squared);
  if (alpha === 3) return 1 / (squared * Math.sqrt(squared));
  return Math.exp(-0.5 * alpha * Math.log(squared));
}

export interface PathLoss {
  readonly alpha: number;
  readonly minDistance: number;
}

/**
 * The mean interference from a Poisson field beyond a disc of radius R, at r from its centre:
 * 2πλp R^(2−α) · (1/(α−2) + α r²/4R²), to second order in r/R.
 */
export function interferenceBeyondDisc(txDensity: number, alpha: number, radius: number, offset: number): number {
  return 2 * Math.PI * txDensity * radius ** (2 - alpha) * (1 / (alpha - 2) + (alpha / 4) * (offset / radius) ** 2);
}

/** N_A = λπr_A². */
export function meanZoneNodes({ density, zoneRadius }: { density: number; zoneRadius: number }): number {
  return density * Math.PI * zoneRadius ** 2;
}

/** A thousandth of the nodes' spacing or of the zone, and on a clustered layout still shorter than any real link. */
export function defaultMinDistance(
  density: number,
  zoneRadius: number,
  closestDistance = Number.POSITIVE_INFINITY,
): number {
  return Math.min(Math.min(density ** -0.5, zoneRadius) / 1000, closestDistance / 2);
}
