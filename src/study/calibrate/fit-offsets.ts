/** Both directions of a link lose the same, so a → b less b → a is the offset of b less that of a. */

import { meanOf } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import { byPair, type Fitted, withError } from './intervals.js';
import type { LinkMean } from './link-means.js';

export interface OffsetFit {
  /** By address. Those of nodes that two-way links join have mean 0. Undefined for a node with no such link. */
  offsetsDb: (Fitted | undefined)[];
  /** The root mean square of the difference between a link's two directions. */
  asymmetryDb: number;
  /** Both directions' means, for each link and channel. */
  twoWay: [forthDb: number, backDb: number][];
}

interface Difference {
  from: number;
  to: number;
  differenceDb: number;
}

/** An interval takes one more solution for each node. */
const MAX_NODES_TIMES_PAIRS = 5e6;

export function fitOffsets(links: LinkMean[], nodeCount: number): OffsetFit | undefined {
  const twoWay: OffsetFit['twoWay'] = [];
  const differences = byPair(links).flatMap((pair): Difference[] => {
    const { source: from, destination: to } = pair[0];
    const back = new Map(pair.filter(({ source }) => source === to).map(({ channel, meanDb }) => [channel, meanDb]));
    const forth = pair.filter(({ source, channel }) => source === from && back.has(channel));
    const both = forth.map(({ channel, meanDb }): [number, number] => [meanDb, back.get(channel) as number]);
    for (const means of both) twoWay.push(means);
    return both.length > 0 ? [{ from, to, differenceDb: meanOf(both.map(([a, b]) => a - b)) }] : [];
  });
  if (differences.length === 0) return undefined;
  const pulls = new Float64Array(nodeCount);
  for (const { from, to, differenceDb } of differences) {
    pulls[to] += differenceDb;
    pulls[from] -= differenceDb;
  }
  const offsets = solveLaplacian(differences, pulls);
  const parts = partsOf(differences);
  const freedom = differences.length - sumOf(parts, ({ length }) => length - 1);
  const variance =
    sumOf(differences, (link) => (link.differenceDb - offsets[link.to] + offsets[link.from]) ** 2) / freedom;
  const hasIntervals = freedom > 0 && nodeCount * differences.length <= MAX_NODES_TIMES_PAIRS;
  const offsetsDb: OffsetFit['offsetsDb'] = Array.from(pulls, () => undefined);
  for (const part of parts) {
    for (const node of part) {
      const weight = hasIntervals ? solveLaplacian(differences, contrastOf(node, part, nodeCount))[node] : Number.NaN;
      offsetsDb[node] = withError(offsets[node], Math.sqrt(variance * weight), freedom);
    }
  }
  return { offsetsDb, asymmetryDb: Math.sqrt(sumOf(twoWay, ([a, b]) => (a - b) ** 2) / twoWay.length), twoWay };
}

/** The node less the mean of its part. */
function contrastOf(node: number, part: number[], nodeCount: number): Float64Array {
  const contrast = new Float64Array(nodeCount);
  for (const other of part) contrast[other] = Number(other === node) - 1 / part.length;
  return contrast;
}

/** The sets of nodes that these links join. */
function partsOf(differences: Difference[]): number[][] {
  const partOf = new Map<number, number[]>();
  for (const { from, to } of differences) {
    const [small, large] = [from, to].map((node) => partOf.get(node) ?? [node]).sort((a, b) => a.length - b.length);
    if (small === large) continue;
    partOf.set(large[0], large);
    for (const node of small) partOf.set(node, large) && large.push(node);
  }
  return [...new Set(partOf.values())];
}

/** L x = b by conjugate gradients. From 0 they reach the solution with mean 0 in each part. */
function solveLaplacian(edges: Difference[], b: Float64Array): Float64Array {
  const dot = (u: Float64Array, v: Float64Array): number => u.reduce((sum, value, at) => sum + value * v[at], 0);
  const [x, residual, direction] = [new Float64Array(b.length), b.slice(), b.slice()];
  let error = dot(b, b);
  for (let turn = 0, enough = Math.max(1e-18 * error, 1e-20); error > enough && turn < 2 * b.length; turn++) {
    const image = new Float64Array(b.length);
    for (const { from, to } of edges) {
      image[from] += direction[from] - direction[to];
      image[to] += direction[to] - direction[from];
    }
    const stride = error / dot(direction, image);
    for (const at of b.keys()) {
      x[at] += stride * direction[at];
      residual[at] -= stride * image[at];
    }
    const before = error;
    error = dot(residual, residual);
    for (const at of b.keys()) direction[at] = residual[at] + (error / before) * direction[at];
  }
  return x;
}
