import { type Point, wrapOffset } from '../../math/plane.js';
import type { Site } from '../world/site.js';

export interface SinkPlan {
  site: Pick<Site, 'x' | 'y' | 'period' | 'isGraphLayout'>;
  sinks: number[];
}

/** In a straight line, and by default at the start. A sink's is itself. Without positions, the others' is the first. */
export function nearestSink(
  { site, sinks }: SinkPlan,
  node: number,
  placeOf = (address: number): Point => ({ x: site.x[address], y: site.y[address] }),
): number | undefined {
  if (sinks.includes(node)) return node;
  if (sinks.length < 2 || site.isGraphLayout) return sinks[0];
  const here = placeOf(node);
  const distances = sinks
    .map(placeOf)
    .map(({ x, y }) => Math.hypot(wrapOffset(x - here.x, site.period), wrapOffset(y - here.y, site.period)));
  return sinks[distances.indexOf(Math.min(...distances))];
}
