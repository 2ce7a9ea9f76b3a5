/**
 * `exact` as a lookup table with linear interpolation between `from` and `to`, and exact outside.
 * An entry is computed when first needed.
 */
export function tabulate(exact: (x: number) => number, from: number, to: number, step: number): (x: number) => number {
  const cells = Math.ceil((to - from) / step);
  const cellsPerUnit = cells / (to - from);
  const values = new Float64Array(cells + 1).fill(Number.NaN);
  const entry = (index: number): number => {
    if (Number.isNaN(values[index])) values[index] = exact(from + index / cellsPerUnit);
    return values[index];
  };
  return (x) => {
    const place = (x - from) * cellsPerUnit;
    if (!(place >= 0 && place < cells)) return exact(x);
    const cell = place | 0;
    const below = entry(cell);
    return below + (place - cell) * (entry(cell + 1) - below);
  };
}
