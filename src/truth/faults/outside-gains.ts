/** The gains to the nodes from a transmitter that is no node. */

import { drawFading, drawShadowing } from '../../math/gain-law.js';
import { type Key, subkey } from '../../math/random.js';
import type { Fading } from '../world/fading/fading.js';

type Gains = (node: number, slot: number) => number;

/** Where a frame lasts one slot: the fading is drawn for each, and the shadow lasts. */
export function freshGains({ gainLaw }: Fading, key: Key): Gains {
  return (node, slot) =>
    drawFading(gainLaw, subkey(subkey(key, slot), node)) * drawShadowing(gainLaw, subkey(subkey(key, node), -1));
}

/** Its links age as any other does, and like any other keep their gain for a frame. */
export function heldGains(fading: Fading, key: Key, frameSlots: number): Gains {
  const latest: { startSlot: number; gain: number }[] = [];
  return (node, slot) => {
    const startSlot = slot - (slot % frameSlots);
    if (latest[node]?.startSlot !== startSlot)
      latest[node] = { startSlot, gain: fading.gainFromOutside(subkey(key, -2), node, startSlot) };
    return latest[node].gain;
  };
}
