import type { Layout } from '../../files/layouts/layout.js';
import { squaredLength } from '../../math/plane.js';
import { type Gap, joiningLinks } from '../../scenario/plan/zone-graph.js';
import type { Roles } from './reachability.js';

/** A link that the network cannot do without: every other way between its two sides has a hop at least as long. */
export interface WeakLink {
  from: string;
  to: string;
  metres: number;
  /** Of its mean power, over the least at which 99 frames in 100 arrive. */
  marginDb: number;
  /** The nodes on the side of `to`: that which has no sink, or without sinks the smaller. */
  nodesBeyond: number;
}

const MOST_LINKS = 5;

/** The longest links of the shortest tree that joins all nodes, in which the sinks count as one. */
export function weakLinksOf(
  { ids, x, y }: Pick<Layout, 'ids' | 'x' | 'y'>,
  period: number,
  marginDbAt: (metres: number, from: number, to: number) => number,
  roles: Roles,
): WeakLink[] {
  const tree = shortestTree({ x, y }, period, roles);
  const linked = ids.map((): number[] => []);
  for (const { from, to } of tree) {
    linked[from].push(to);
    linked[to].push(from);
  }
  const sideOf = (node: number, across: number): Set<number> => {
    const side = new Set([node]);
    for (const member of side) for (const other of linked[member]) if (other !== across) side.add(other);
    return side;
  };
  return tree.slice(0, MOST_LINKS).map(({ from, to, length }) => {
    const side = sideOf(to, from);
    const isBeyond = roles.sinks.length > 0 ? !roles.sinks.some((sink) => side.has(sink)) : 2 * side.size <= ids.length;
    const [near, far] = isBeyond ? [from, to] : [to, from];
    const nodesBeyond = sideOf(far, near).size;
    return { from: ids[near], to: ids[far], metres: length, marginDb: marginDbAt(length, from, to), nodesBeyond };
  });
}

/** Longest first. A node that neither relays nor is a sink hangs on the nearest that does or is. */
function shortestTree({ x, y }: Pick<Layout, 'x' | 'y'>, period: number, { isRelay, sinks }: Roles): Gap[] {
  const isSink = new Set(sinks);
  const isInner = (node: number): boolean => isRelay[node] || isSink.has(node);
  const inner = [...x.keys()].filter(isInner);
  if (inner.length === 0) return [];
  const [innerX, innerY] = [x, y].map((all) => Float64Array.from(inner, (node) => all[node]));
  const firstSink = inner.indexOf(sinks[0]);
  const parts = Int32Array.from(inner, (node, place) => (isSink.has(node) ? firstSink : place));
  const tree = joiningLinks({ x: innerX, y: innerY }, parts, period).map(
    ({ from, to, length }): Gap => ({ from: inner[from], to: inner[to], length }),
  );
  for (const to of x.keys()) {
    if (isInner(to)) continue;
    const squaredTo = (node: number): number => squaredLength(x[node] - x[to], y[node] - y[to], period);
    const from = inner.reduce((nearest, node) => (squaredTo(node) < squaredTo(nearest) ? node : nearest));
    tree.push({ from, to, length: Math.sqrt(squaredTo(from)) });
  }
  return tree.sort((one, other) => other.length - one.length);
}
