/** Who reaches whom once each link's shadow is drawn. A shadow of g makes a link act as if it were g^(−1/α) as long. */

import { squaredLength } from '../../math/plane.js';
import { toDecibels } from '../../math/radio.js';
import { plainKernel } from '../../truth/kernel/plain-kernel.js';
import { Fading } from '../../truth/world/fading/fading.js';
import { createMobility } from '../../truth/world/mobility/create-mobility.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario } from '../schema.js';
import { type Gap, listedGraph, type ZoneGraph } from './zone-graph.js';

/** Every pair is looked at, so a larger layout goes by its mean powers. */
export const MOST_SHADOWED_NODES = 1000;

/** Its `length` is the one that it acts as. */
export interface ShadowedGap extends Gap {
  metres: number;
  shadowDb: number;
}

/**
 * The parts that `nodes` fall into at this slot, and the longest link of their spanning tree, by Prim's method. Nodes
 * are named by their place in `nodes`. No link acts as shorter than `leastShare` of its length.
 */
export function shadowedGraph(
  scenario: FilledScenario,
  site: Site,
  nodes: number[],
  slot: number,
  { range, leastShare }: { range: number; leastShare: number },
): ZoneGraph & { widest: ShadowedGap } {
  const { seed, channel } = scenario;
  const { period } = site;
  const move = createMobility(scenario, site);
  const mobility = scenario.mobility.model === 'static' ? undefined : move;
  const shadows = new Fading(plainKernel, { model: 'none' }, seed, site.ids.length, { ...channel, mobility, period });
  const points = nodes.map((node) => {
    const point = { x: 0, y: 0 };
    move(node, slot, point);
    return point;
  });

  function linkBetween(from: number, to: number): ShadowedGap {
    const metres = Math.sqrt(squaredLength(points[to].x - points[from].x, points[to].y - points[from].y, period));
    const gain = shadows.shadowOf(nodes[from], nodes[to], slot);
    const share = Math.max(leastShare, gain ** (-1 / channel.alpha));
    return { from, to, length: Math.max(metres, channel.minDistance) * share, metres, shadowDb: toDecibels(gain) };
  }

  const tree: ShadowedGap[] = [];
  let offers = [...nodes.keys()].slice(1).map((to) => linkBetween(0, to));
  while (offers.length > 0) {
    const shortest = offers.reduce((best, link) => (link.length < best.length ? link : best));
    tree.push(shortest);
    offers = offers.flatMap((known) => {
      if (known === shortest) return [];
      const link = linkBetween(shortest.to, known.to);
      return link.length < known.length ? link : known;
    });
  }
  const pairs = tree.filter(({ length }) => length <= range).map(({ from, to }): [number, number] => [from, to]);
  return { ...listedGraph(nodes.length, pairs), widest: tree.sort((a, b) => b.length - a.length)[0] };
}
