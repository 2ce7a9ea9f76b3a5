const HALVINGS = 10;
const MAX_MOVES = 500;

/** Hooke and Jeeves's pattern search, for a few parameters. It stops at a thousandth of `step`. */
export function minimise(cost: (point: number[]) => number, start: number[], step: number): number[] {
  const explore = (from: number[], size: number): [point: number[], cost: number] => {
    let [best, least] = [from, cost(from)];
    for (const axis of from.keys()) {
      for (const trial of [best.with(axis, best[axis] + size), best.with(axis, best[axis] - size)]) {
        const value = cost(trial);
        if (value < least) [best, least] = [trial, value];
      }
    }
    return [best, least];
  };
  let [point, least] = [start, cost(start)];
  for (let halvings = 0, moves = 0; halvings <= HALVINGS; halvings++) {
    const size = step / 2 ** halvings;
    for (let [next, value] = explore(point, size); value < least && moves < MAX_MOVES; moves++) {
      const ahead = next.map((coordinate, axis) => 2 * coordinate - point[axis]);
      [point, least] = [next, value];
      [next, value] = explore(ahead, size);
      if (!(value < least)) [next, value] = explore(point, size);
    }
  }
  return point;
}

type Curve = (x: number) => number;

/** Where a rising function reaches `target`, or the nearer end if it does not. */
export function invert(rising: Curve, target: number, least: number, most: number, halvings = 40): number {
  let [below, above] = [least, most];
  for (let halving = 0; halving < halvings; halving++) {
    const middle = (below + above) / 2;
    if (rising(middle) < target) below = middle;
    else above = middle;
  }
  return above;
}
