import type { Layout } from '../layouts/layout.js';
import { Span } from '../layouts/reading.js';
import { squaredLength, wrapOffset } from '../math/plane.js';

export interface ZoneGraph {
  /** How many other nodes each node has in its zone. */
  neighbours: Int32Array;
  /** The connected part of each node. Parts are numbered from 0, largest first. */
  partOf: Int32Array;
  partSizes: number[];
}

/** A box of a k-d tree. */
interface Box {
  nodes: Int32Array;
  across: Span;
  up: Span;
  halves?: [Box, Box];
  /** Whether its nodes are already known to lie in one part. */
  isJoined: boolean;
}

const LEAF_NODES = 16;
/** Keeps rounding in the test of a box from deciding for a node on the zone's edge. */
const EDGE_MARGIN = 1e-6;

/** Links nodes no further apart than `radius`. A box inside a zone counts at once, so crowds cost no N². */
export function zoneGraph({ x, y }: Pick<Layout, 'x' | 'y'>, radius: number, period: number): ZoneGraph {
  const leader = Int32Array.from(x.keys());
  const neighbours = new Int32Array(x.length).fill(-1);

  function leaderOf(node: number): number {
    let at = node;
    while (leader[at] !== at) {
      leader[at] = leader[leader[at]];
      at = leader[at];
    }
    return at;
  }

  function join(one: number, other: number): void {
    leader[leaderOf(other)] = leaderOf(one);
  }

  function visit(node: number, box: Box): void {
    const [halfX, halfY] = [box.across.width / 2, box.up.width / 2];
    const dx = Math.abs(wrapOffset(box.across.least + halfX - x[node], period));
    const dy = Math.abs(wrapOffset(box.up.least + halfY - y[node], period));
    if (Math.max(0, dx - halfX) ** 2 + Math.max(0, dy - halfY) ** 2 > radius ** 2 * (1 + EDGE_MARGIN)) return;
    if ((dx + halfX) ** 2 + (dy + halfY) ** 2 <= radius ** 2 * (1 - EDGE_MARGIN)) {
      neighbours[node] += box.nodes.length;
      if (box.isJoined) join(node, box.nodes[0]);
      else for (const other of box.nodes) join(node, other);
      box.isJoined = true;
    } else if (box.halves) {
      for (const half of box.halves) visit(node, half);
    } else {
      for (const other of box.nodes) {
        if (squaredLength(x[other] - x[node], y[other] - y[node], period) > radius ** 2) continue;
        neighbours[node]++;
        join(node, other);
      }
    }
  }

  const root = boxOf(Int32Array.from(x.keys()), x, y);
  for (const node of root.nodes) visit(node, root);
  return { neighbours, ...numberParts(leader.map((_, node) => leaderOf(node))) };
}

function boxOf(nodes: Int32Array, x: Float64Array, y: Float64Array): Box {
  const box: Box = { nodes, across: new Span(), up: new Span(), isJoined: false };
  for (const node of nodes) {
    box.across.add(x[node]);
    box.up.add(y[node]);
  }
  if (nodes.length <= LEAF_NODES) return box;
  const longSide = box.across.width > box.up.width ? x : y;
  nodes.sort((one, other) => longSide[one] - longSide[other]);
  const middle = nodes.length >> 1;
  box.halves = [boxOf(nodes.subarray(0, middle), x, y), boxOf(nodes.subarray(middle), x, y)];
  return box;
}

function numberParts(leaders: Int32Array): Pick<ZoneGraph, 'partOf' | 'partSizes'> {
  const sizes = new Map<number, number>();
  for (const leader of leaders) sizes.set(leader, (sizes.get(leader) ?? 0) + 1);
  const bySize = [...sizes].sort(([, one], [, other]) => other - one);
  const numbers = new Map(bySize.map(([leader], part) => [leader, part]));
  return { partOf: leaders.map((leader) => numbers.get(leader) ?? 0), partSizes: bySize.map(([, size]) => size) };
}
