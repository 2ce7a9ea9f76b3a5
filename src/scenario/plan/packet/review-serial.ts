import { addressOf } from '../../../files/input/check-ids.js';
import type { Place } from '../../../files/input/place.js';
import { slotOf } from '../../sections/serial.js';
import type { SharedPlan } from '../side.js';

/** Refuses input for an unknown node, and returns the warnings. */
export function reviewSerial({ scenario, site }: SharedPlan, place: Place): string[] {
  const { serial = [], slotSeconds, warmupSlots, slots } = scenario;
  for (const [index, { node }] of serial.entries())
    if (node !== undefined) addressOf(node, site.ids, place.at('serial', index, 'node'));
  const late = serial.findIndex((entry) => slotOf(entry, slotSeconds) >= warmupSlots + slots);
  return late < 0 ? [] : [`serial.${late} is due at ${serial[late].atSeconds} s, when the run has ended`];
}
