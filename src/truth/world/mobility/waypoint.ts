import { distanceBetween, type Point, wrapOffset } from '../../../math/plane.js';
import { type Key, subkey, uniform } from '../../../math/random.js';
import type { Site } from '../site.js';
import type { Mobility } from './mobility.js';

interface Leg {
  number: number;
  from: Point;
  to: Point;
  startSlot: number;
  travelSlots: number;
  endSlot: number;
}

/**
 * Random waypoint: from its home a node goes straight to a uniformly drawn point of the site, pauses, and goes on.
 * On a torus it takes the shortest way. A leg lasts at least one slot.
 */
export function waypoint(site: Site, key: Key, stepPerSlot: number, pauseSlots: number): Mobility {
  const { bounds, period } = site;
  const startSlots = site.ids.map(() => [0]);

  function stopOf(node: number, number: number): Point {
    if (number === 0) return { x: site.x[node], y: site.y[node] };
    const draw = subkey(subkey(key, node), number);
    return {
      x: bounds.left + (bounds.right - bounds.left) * uniform(subkey(draw, 0)),
      y: bounds.bottom + (bounds.top - bounds.bottom) * uniform(subkey(draw, 1)),
    };
  }

  function legOf(node: number, number: number): Leg {
    const [from, to] = [stopOf(node, number), stopOf(node, number + 1)];
    const startSlot = startSlots[node][number];
    const travelSlots = Math.max(1, distanceBetween(from, to, period) / stepPerSlot || 0);
    const endSlot = startSlot + travelSlots + pauseSlots;
    startSlots[node][number + 1] = endSlot;
    return { number, from, to, startSlot, travelSlots, endSlot };
  }

  const latestLegs = site.ids.map((_, node) => legOf(node, 0));

  return (node, slot, position) => {
    while (slot >= latestLegs[node].endSlot) latestLegs[node] = legOf(node, latestLegs[node].number + 1);
    let leg = latestLegs[node];
    if (slot < leg.startSlot) {
      const number = startSlots[node].findLastIndex((start) => start <= slot);
      leg = legOf(node, number);
    }
    const share = Math.min(1, (slot - leg.startSlot) / leg.travelSlots);
    position.x = leg.from.x + share * wrapOffset(leg.to.x - leg.from.x, period);
    position.y = leg.from.y + share * wrapOffset(leg.to.y - leg.from.y, period);
  };
}
