/** One mistyped coordinate would set the scale of a whole layout. */

/**
 * A node is a stray if it lies `times` further from the middle than a `share` of the points do, which must be
 * `leastPoints` or more. The more nodes are to be set aside, the further out they must be.
 */
const RULES = [
  { share: 0.51, times: 1000, leastPoints: 2 },
  { share: 0.75, times: 30, leastPoints: 4 },
  { share: 0.9, times: 8, leastPoints: 9 },
];

/** Enough to find the middle and the shares. */
const SAMPLED_NODES = 10_000;

/** The nodes that lie far from all the rest, given an array for each axis. Nodes on one point count as one. */
export function findStrays(axes: readonly Float64Array[]): number[] {
  const nodes = [...axes[0].keys()];
  const onePerPoint = new Map<string, number>();
  const step = Math.ceil(nodes.length / SAMPLED_NODES);
  for (let node = 0; node < nodes.length; node += step) onePerPoint.set(axes.map((axis) => axis[node]).join(), node);
  const points = [...onePerPoint.values()];
  const middle = axes.map((axis) => sorted(points, axis)[points.length >> 1]);
  const distances = axes[0].map((_, node) =>
    Math.sqrt(axes.reduce((sum, axis, at) => sum + (axis[node] - middle[at]) ** 2, 0)),
  );

  const byDistance = sorted(points, distances);
  let reach = Number.POSITIVE_INFINITY;
  for (const { share, times, leastPoints } of RULES) {
    const near = Math.ceil(share * (byDistance.findLastIndex((distance) => distance <= reach) + 1));
    if (near >= leastPoints) reach = Math.min(reach, times * byDistance[near - 1]);
  }
  return nodes.filter((node) => distances[node] > reach);
}

function sorted(nodes: number[], values: Float64Array): Float64Array {
  return Float64Array.from(nodes, (node) => values[node]).sort();
}

/** All but the items at these places. */
export function without<Item>(items: ArrayLike<Item>, places: readonly number[]): Item[] {
  const left = new Set(places);
  return Array.from(items).filter((_, place) => !left.has(place));
}
