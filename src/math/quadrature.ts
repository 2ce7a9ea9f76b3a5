/** Abscissas on [−1, 1] and their weights: the five-point Gauss–Legendre rule, exact to degree 9. */
const INNER = Math.sqrt(5 - 2 * Math.sqrt(10 / 7)) / 3;
const OUTER = Math.sqrt(5 + 2 * Math.sqrt(10 / 7)) / 3;
const INNER_WEIGHT = (322 + 13 * Math.sqrt(70)) / 900;
const OUTER_WEIGHT = (322 - 13 * Math.sqrt(70)) / 900;
const RULE = [
  [-OUTER, OUTER_WEIGHT],
  [-INNER, INNER_WEIGHT],
  [0, 128 / 225],
  [INNER, INNER_WEIGHT],
  [OUTER, OUTER_WEIGHT],
];

export interface QuadraturePoint {
  at: number;
  weight: number;
}

export function quadraturePoints(from: number, to: number, panels: number): QuadraturePoint[] {
  const half = (to - from) / panels / 2;
  return Array.from({ length: panels }, (_, panel) =>
    RULE.map(([abscissa, weight]) => ({ at: from + half * (2 * panel + 1 + abscissa), weight: half * weight })),
  ).flat();
}

export function integrate(integrand: (x: number) => number, from: number, to: number, panels = 16): number {
  return quadraturePoints(from, to, panels).reduce((sum, { at, weight }) => sum + weight * integrand(at), 0);
}
