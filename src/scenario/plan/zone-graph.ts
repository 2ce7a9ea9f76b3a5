import type { Layout } from '../../files/layouts/layout.js';
import { Span } from '../../files/reading/span.js';
import { squaredLength, wrapOffset } from '../../math/plane.js';

export interface ZoneGraph {
  /** How many other nodes each node has in its zone. */
  neighbours: Int32Array;
  /** The connected part of each node. Parts are numbered from 0, largest first. */
  partOf: Int32Array;
  partSizes: number[];
}

export interface Gap {
  from: number;
  to: number;
  length: number;
}

/** A part's shortest link to another, so far. */
interface Nearest {
  squared: number;
  from: number;
  to: number;
}

/** A box of a k-d tree. */
interface Box {
  nodes: Int32Array;
  across: Span;
  up: Span;
  halves?: [Box, Box];
  /** Whether its nodes are already known to lie in one part. */
  isJoined: boolean;
  /** The part that all its nodes lie in, or MIXED. */
  part?: number;
}

const MIXED = -1;
const LEAF_NODES = 16;
/** Keeps rounding in the test of a box from deciding for a node on the zone's edge. */
const EDGE_MARGIN = 1e-6;

/**
 * Links nodes no further apart than `radius`. A box inside a zone counts at once, so crowds cost no N², unless each pair
 * has a `radiusOf` its own, which is at most `radius`.
 */
export function zoneGraph(
  { x, y }: Pick<Layout, 'x' | 'y'>,
  radius: number,
  period: number,
  radiusOf?: (one: number, other: number) => number,
): ZoneGraph {
  const { leaderOf, join } = disjointSets(x.length);
  const neighbours = new Int32Array(x.length).fill(-1);

  function visit(node: number, box: Box): void {
    const [halfX, halfY] = [box.across.width / 2, box.up.width / 2];
    const dx = Math.abs(wrapOffset(box.across.least + halfX - x[node], period));
    const dy = Math.abs(wrapOffset(box.up.least + halfY - y[node], period));
    if (Math.max(0, dx - halfX) ** 2 + Math.max(0, dy - halfY) ** 2 > radius ** 2 * (1 + EDGE_MARGIN)) return;
    if (!radiusOf && (dx + halfX) ** 2 + (dy + halfY) ** 2 <= radius ** 2 * (1 - EDGE_MARGIN)) {
      neighbours[node] += box.nodes.length;
      if (box.isJoined) join(node, box.nodes[0]);
      else for (const other of box.nodes) join(node, other);
      box.isJoined = true;
    } else if (box.halves) {
      for (const half of box.halves) visit(node, half);
    } else {
      for (const other of box.nodes) {
        if (squaredLength(x[other] - x[node], y[other] - y[node], period) > (radiusOf?.(node, other) ?? radius) ** 2)
          continue;
        if (radiusOf?.(node, other) === 0) continue;
        neighbours[node]++;
        join(node, other);
      }
    }
  }

  const root = boxOf(Int32Array.from(x.keys()), x, y);
  for (const node of root.nodes) visit(node, root);
  return { neighbours, ...numberParts(neighbours.map((_, node) => leaderOf(node))) };
}

/** Links the listed pairs of nodes. */
export function listedGraph(nodeCount: number, pairs: readonly [number, number][]): ZoneGraph {
  const { leaderOf, join } = disjointSets(nodeCount);
  const neighbours = new Int32Array(nodeCount);
  for (const [one, other] of pairs) {
    neighbours[one]++;
    neighbours[other]++;
    join(one, other);
  }
  return { neighbours, ...numberParts(neighbours.map((_, node) => leaderOf(node))) };
}

/** The shortest links that make the parts one, longest first: their spanning tree, by Borůvka's method. */
export function joiningLinks({ x, y }: Pick<Layout, 'x' | 'y'>, partOf: Int32Array, period: number): Gap[] {
  const root = boxOf(Int32Array.from(x.keys()), x, y);
  const { leaderOf, join } = disjointSets(x.length);
  let parts = partOf;

  function label(box: Box): number {
    const labels = box.halves?.map(label) ?? Array.from(box.nodes, (node) => parts[node]);
    box.part = labels.every((part) => part === labels[0]) ? labels[0] : MIXED;
    return box.part;
  }

  function squaredGap(node: number, { across, up }: Box): number {
    const gap = ({ least, width }: Span, at: number): number =>
      Math.max(0, Math.abs(wrapOffset(least + width / 2 - at, period)) - width / 2);
    return gap(across, x[node]) ** 2 + gap(up, y[node]) ** 2;
  }

  function search(node: number, box: Box, nearest: Nearest): void {
    if (box.part === parts[node] || squaredGap(node, box) >= nearest.squared) return;
    if (box.halves) {
      const first = Number(squaredGap(node, box.halves[1]) < squaredGap(node, box.halves[0]));
      search(node, box.halves[first], nearest);
      search(node, box.halves[1 - first], nearest);
      return;
    }
    for (const other of box.nodes) {
      const squared = squaredLength(x[other] - x[node], y[other] - y[node], period);
      if (parts[other] !== parts[node] && squared < nearest.squared)
        Object.assign(nearest, { squared, from: node, to: other });
    }
  }

  const gaps: Gap[] = [];
  while (label(root) === MIXED) {
    const links = new Map<number, Nearest>();
    for (const node of root.nodes) {
      const nearest = links.get(parts[node]) ?? { squared: Number.POSITIVE_INFINITY, from: node, to: node };
      links.set(parts[node], nearest);
      search(node, root, nearest);
    }
    for (const { from, to, squared } of links.values()) {
      if (leaderOf(parts[from]) === leaderOf(parts[to])) continue;
      join(parts[from], parts[to]);
      gaps.push({ from: Math.min(from, to), to: Math.max(from, to), length: Math.sqrt(squared) });
    }
    parts = parts.map(leaderOf);
  }
  return gaps.sort((a, b) => b.length - a.length || a.from - b.from || a.to - b.to);
}

function disjointSets(count: number): { leaderOf(item: number): number; join(one: number, other: number): void } {
  const leader = new Int32Array(count).map((_, item) => item);
  function leaderOf(item: number): number {
    let at = item;
    while (leader[at] !== at) {
      leader[at] = leader[leader[at]];
      at = leader[at];
    }
    return at;
  }
  const join = (one: number, other: number): void => {
    leader[leaderOf(other)] = leaderOf(one);
  };
  return { leaderOf, join };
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
