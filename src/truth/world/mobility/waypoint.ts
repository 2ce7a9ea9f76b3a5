import { lastUpTo } from '../../../math/last-up-to.js';
import { distanceBetween, type Point, wrapOffset } from '../../../math/plane.js';
import { type Key, subkey, uniform } from '../../../math/random.js';
import type { Site } from '../site.js';
import type { Mobility } from './mobility.js';

/** Only every so many legs' start is remembered. The legs between are walked again when they are asked for. */
const LEGS_PER_MARK = 64;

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
  const markSlots = site.ids.map(() => [0]);

  function stopOf(node: number, number: number): Point {
    if (number === 0) return { x: site.x[node], y: site.y[node] };
    const draw = subkey(subkey(key, node), number);
    return {
      x: bounds.left + (bounds.right - bounds.left) * uniform(subkey(draw, 0)),
      y: bounds.bottom + (bounds.top - bounds.bottom) * uniform(subkey(draw, 1)),
    };
  }

  function legOf(node: number, number: number, startSlot: number, from = stopOf(node, number)): Leg {
    const to = stopOf(node, number + 1);
    const travelSlots = Math.max(1, distanceBetween(from, to, period) / stepPerSlot || 0);
    if (number % LEGS_PER_MARK === 0) markSlots[node][number / LEGS_PER_MARK] = startSlot;
    return { number, from, to, startSlot, travelSlots, endSlot: startSlot + travelSlots + pauseSlots };
  }

  function lastMarkBy(node: number, slot: number): Leg {
    const marks = markSlots[node];
    const mark = Math.max(0, lastUpTo(marks, 0, marks.length, slot));
    return legOf(node, mark * LEGS_PER_MARK, marks[mark]);
  }

  const latestLegs = site.ids.map((_, node) => legOf(node, 0, 0));
  /** Stale knowledge asks about the past again and again. */
  const recalledLegs = [...latestLegs];

  return (node, slot, position) => {
    const legs = slot < latestLegs[node].startSlot ? recalledLegs : latestLegs;
    let leg = legs[node];
    if (slot < leg.startSlot || (slot >= leg.endSlot && legs === recalledLegs)) leg = lastMarkBy(node, slot);
    while (slot >= leg.endSlot) leg = legOf(node, leg.number + 1, leg.endSlot, leg.to);
    legs[node] = leg;
    const share = Math.min(1, (slot - leg.startSlot) / leg.travelSlots);
    position.x = leg.from.x + share * wrapOffset(leg.to.x - leg.from.x, period);
    position.y = leg.from.y + share * wrapOffset(leg.to.y - leg.from.y, period);
  };
}
