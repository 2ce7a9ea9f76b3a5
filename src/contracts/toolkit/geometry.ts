import type { View } from '../agent/agent.js';

export function squaredDistanceBetween(view: View, first: number, second: number): number {
  const dx = view.dx[first] - view.dx[second];
  const dy = view.dy[first] - view.dy[second];
  return dx * dx + dy * dy;
}

/** r₀(φ): from a relay at distance r to the zone's edge, at the angle φ from straight outward. */
export function distanceToZoneEdge(distance: number, angle: number, zoneRadius: number): number {
  const sideways = distance * Math.sin(angle);
  return Math.max(0, Math.sqrt(Math.max(0, zoneRadius ** 2 - sideways ** 2)) - distance * Math.cos(angle));
}
