/** The timings of unslotted CSMA-CA: wait 0 to 2^BE − 1 periods, then sense. */

import type { Phy } from '../phys/phy.js';
import type { Tuning } from '../tuning.js';

export interface CsmaTimings {
  kind: 'csma';
  periodSlots: number;
  minExponent: number;
  maxExponent: number;
  maxBackoffs: number;
  /** Left out where nothing is acknowledged. */
  acks?: { waitSlots: number; maxRetries: number };
  /** The greatest share of the time that a node may send. */
  dutyCycle: number;
  /** The time over which that share is counted. Left out, it holds for each frame. */
  dutyWindowSeconds?: number;
  /** The pause after a frame has succeeded. */
  spaceSlots(frameBytes: number): number;
}

const MAX_SHORT_FRAME_BYTES = 18;

/** The defaults of IEEE 802.15.4, in symbols. */
export const IEEE802154_CSMA: CsmaTimings = {
  kind: 'csma',
  periodSlots: 20,
  minExponent: 3,
  maxExponent: 5,
  maxBackoffs: 4,
  acks: { waitSlots: 54, maxRetries: 3 },
  dutyCycle: 1,
  spaceSlots: (frameBytes) => (frameBytes <= MAX_SHORT_FRAME_BYTES ? 12 : 40),
};

/** For a PHY that has no MAC of its own. The figures are assumed. */
export function listenBeforeTalk(phy: Phy, tuning: Tuning, dutyCycle: number): CsmaTimings {
  const periodSlots = phy.senseSlots(tuning) + phy.turnaroundSlots;
  return { kind: 'csma', periodSlots, minExponent: 3, maxExponent: 7, maxBackoffs: 8, dutyCycle, spaceSlots: () => 0 };
}
