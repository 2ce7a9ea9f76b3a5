export interface Point {
  x: number;
  y: number;
}

/** Compiled to a literal. An exported constant is loaded and checked at every use, which shows in the loops over links. */
const enum PERIOD {
  endless = 1e300,
}
/** The period of a plane that does not wrap: beyond any coordinate, yet finite, so one formula serves both. */
export const NO_WRAP: number = PERIOD.endless;

/**
 * The shortest way along one axis of a torus, for ends within one period; a stack's plane has the period Infinity.
 * A branch on the offset would be mispredicted too often.
 */
export function wrapOffset(offset: number, period: number): number {
  if (period >= PERIOD.endless) return offset;
  return offset - period * (+(offset > period / 2) - +(offset < -period / 2));
}

/** The length of that way. */
export function wrappedGap(offset: number, period: number): number {
  const gap = Math.abs(offset);
  return period >= PERIOD.endless ? gap : Math.abs(gap - period * +(gap > period / 2));
}

/** The coordinate's image in [0, period). */
export function wrapCoordinate(coordinate: number, period: number): number {
  return period === NO_WRAP ? coordinate : coordinate - period * Math.floor(coordinate / period);
}

/** The squared length of the shortest way with these offsets. */
export function squaredLength(offsetX: number, offsetY: number, period: number): number {
  const dx = wrappedGap(offsetX, period);
  const dy = wrappedGap(offsetY, period);
  return dx * dx + dy * dy;
}

export function distanceBetween(from: Point, to: Point, period: number): number {
  return Math.sqrt(squaredLength(to.x - from.x, to.y - from.y, period));
}
