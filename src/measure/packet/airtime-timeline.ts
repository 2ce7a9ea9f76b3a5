/** The radios' time on the air in each window, beside what it delivered. */

import { ratioOrNull } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';

/** By window of the measured time. A window in which nothing happened may have no entry. */
export type WindowCounts = (number | undefined)[];

export interface AirtimeWindow {
  fromSeconds: number;
  airtimeSeconds: number;
  /** By when they arrived, and not by when they were made. */
  deliveries: number;
  airtimePerDeliverySeconds: number | null;
}

/** Shares out the slots from `fromSlot` up to `untilSlot`, none of which is in the warm-up. */
export function addSpan(counts: WindowCounts, { scenario }: PacketPlan, fromSlot: number, untilSlot: number): void {
  const { warmupSlots, measure } = scenario;
  for (let slot = fromSlot; slot < untilSlot; ) {
    const window = Math.floor((slot - warmupSlots) / measure.windowSlots);
    const endSlot = Math.min(untilSlot, warmupSlots + (window + 1) * measure.windowSlots);
    counts[window] = (counts[window] ?? 0) + endSlot - slot;
    slot = endSlot;
  }
}

export function airtimeTimelineOf(
  plan: PacketPlan,
  censuses: readonly { sendingSlots: WindowCounts }[],
  deliveriesByWindow: WindowCounts,
  windowSeconds: readonly number[],
): AirtimeWindow[] {
  return windowSeconds.map((fromSeconds, window) => {
    const airtimeSeconds = sumOf(censuses, ({ sendingSlots }) => sendingSlots[window] ?? 0) * plan.scenario.slotSeconds;
    const deliveries = deliveriesByWindow[window] ?? 0;
    return {
      fromSeconds,
      airtimeSeconds,
      deliveries,
      airtimePerDeliverySeconds: ratioOrNull(airtimeSeconds, deliveries),
    };
  });
}
