import type { Layout } from '../../files/layouts/layout.js';
import { joiningLinks } from '../../scenario/plan/zone-graph.js';

/** A link that the network cannot do without: every other way between its two sides has a hop at least as long. */
export interface WeakLink {
  from: string;
  to: string;
  metres: number;
  /** Of its mean power, over the least at which 99 frames in 100 arrive. */
  marginDb: number;
  /** The nodes on its smaller side, which is that of `to`. */
  nodesBeyond: number;
}

const MOST_LINKS = 5;

/** The longest links of the shortest tree that joins all nodes. */
export function weakLinksOf(
  { ids, x, y }: Pick<Layout, 'ids' | 'x' | 'y'>,
  period: number,
  marginDbAt: (metres: number, from: number, to: number) => number,
): WeakLink[] {
  const tree = joiningLinks({ x, y }, Int32Array.from(ids.keys()), period);
  const linked = ids.map((): number[] => []);
  for (const { from, to } of tree) {
    linked[from].push(to);
    linked[to].push(from);
  }
  return tree.slice(0, MOST_LINKS).map(({ from, to, length }) => {
    const side = new Set([to]);
    for (const node of side) for (const other of linked[node]) if (other !== from) side.add(other);
    const [near, far] = 2 * side.size <= ids.length ? [from, to] : [to, from];
    const nodesBeyond = Math.min(side.size, ids.length - side.size);
    return { from: ids[near], to: ids[far], metres: length, marginDb: marginDbAt(length, from, to), nodesBeyond };
  });
}
