import { polygonArea, polygonHull, polygonLength } from 'd3-polygon';
import Flatbush from 'flatbush';
import type { Layout } from './layout.js';

type Point = [number, number];

/**
 * The convex hull, grown by m, half the mean nearest-neighbour distance: A + m·perimeter + πm².
 * Nodes on one point count as one point, and a single point has area 1.
 */
export function layoutArea({ x, y }: Pick<Layout, 'x' | 'y'>): number {
  const distinct = new Map<string, Point>();
  for (let node = 0; node < x.length; node++) distinct.set(`${x[node]},${y[node]}`, [x[node] - x[0], y[node] - y[0]]);
  const points = [...distinct.values()];
  if (points.length < 2) return 1;
  const hull = polygonHull(points) ?? points;
  const margin = meanNearestDistance(points) / 2;
  return Math.abs(polygonArea(hull)) + margin * polygonLength(hull) + Math.PI * margin ** 2;
}

function meanNearestDistance(points: Point[]): number {
  const index = new Flatbush(points.length);
  for (const [x, y] of points) index.add(x, y, x, y);
  index.finish();
  let total = 0;
  for (const [x, y] of points) {
    const [nearestX, nearestY] = points[index.neighbors(x, y, 2)[1]];
    total += Math.hypot(nearestX - x, nearestY - y);
  }
  return total / points.length;
}
