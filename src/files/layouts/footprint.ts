import { polygonArea, polygonHull, polygonLength } from 'd3-polygon';
import Flatbush from 'flatbush';
import type { Layout } from './layout.js';

type Point = [number, number];

export interface Footprint {
  area: number;
  margin: number;
  distinctPoints: number;
  /** Between the two nearest nodes that are not on one point. */
  closestDistance: number;
}

/**
 * The area is the convex hull's, grown by a margin m: A + m·perimeter + πm². Unless it is given, m is half the mean
 * nearest-neighbour distance. Nodes on one point count as one point, and a single point has area 1.
 */
export function footprintOf({ x, y }: Pick<Layout, 'x' | 'y'>, givenMargin?: number): Footprint {
  const distinct = new Map<string, Point>();
  for (let node = 0; node < x.length; node++) distinct.set(`${x[node]},${y[node]}`, [x[node] - x[0], y[node] - y[0]]);
  const points = [...distinct.values()];
  if (points.length < 2)
    return { area: 1, margin: 0, distinctPoints: points.length, closestDistance: Number.POSITIVE_INFINITY };
  const hull = polygonHull(points) ?? points;
  const distances = nearestDistances(points);
  const margin = givenMargin ?? distances.reduce((sum, distance) => sum + distance) / points.length / 2;
  return {
    area: Math.abs(polygonArea(hull)) + margin * polygonLength(hull) + Math.PI * margin ** 2,
    margin,
    distinctPoints: points.length,
    closestDistance: distances.reduce(
      (least, distance) => Math.min(least, distance || least),
      Number.POSITIVE_INFINITY,
    ),
  };
}

function nearestDistances(points: Point[]): number[] {
  const index = new Flatbush(points.length);
  for (const [x, y] of points) index.add(x, y, x, y);
  index.finish();
  return points.map(([x, y]) => {
    const [nearestX, nearestY] = points[index.neighbors(x, y, 2)[1]];
    return Math.hypot(nearestX - x, nearestY - y);
  });
}
