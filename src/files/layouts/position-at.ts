import { lastUpTo } from '../../math/last-up-to.js';
import type { Point } from '../../math/plane.js';
import type { Layout, Movement, Track } from './layout.js';

/** Writes where `node` is at `seconds` into `position`. */
export function positionAt(movement: Movement, node: number, seconds: number, position: Point): void {
  const { timesSeconds, x, y } = movement.tracks[node];
  const time = movement.loops && movement.durationSeconds > 0 ? seconds % movement.durationSeconds : seconds;
  // In a later round of a loop, a node waits for its first waypoint where the round before left it.
  const waitsAt = time < seconds && time < timesSeconds[0] ? timesSeconds.length - 1 : 0;
  const reached = Math.max(waitsAt, lastUpTo(timesSeconds, 0, timesSeconds.length, time));
  const ahead = reached + 1;
  position.x = x[reached];
  position.y = y[reached];
  if (ahead === timesSeconds.length || time <= timesSeconds[reached]) return;
  const share = (time - timesSeconds[reached]) / (timesSeconds[ahead] - timesSeconds[reached]);
  position.x += share * (x[ahead] - x[reached]);
  position.y += share * (y[ahead] - y[reached]);
}

export function moves({ x, y }: Track): boolean {
  return x.some((across, waypoint) => across !== x[0] || y[waypoint] !== y[0]);
}

export function positionsAt(movement: Movement, seconds: number): Pick<Layout, 'x' | 'y'> {
  const points = movement.tracks.map(() => ({ x: 0, y: 0 }));
  for (const [node, point] of points.entries()) positionAt(movement, node, seconds, point);
  return { x: Float64Array.from(points, ({ x }) => x), y: Float64Array.from(points, ({ y }) => y) };
}
