import { InputError } from '../../errors.js';
import type { TraceFilter } from './records.js';

/** A filter whose time may be in seconds, warm-up included. */
export interface TimedFilter extends TraceFilter {
  fromSeconds?: number;
  untilSeconds?: number;
}

export function filterInSlots(filter: TimedFilter, slotSeconds: number): TraceFilter {
  const { fromSlot, untilSlot, fromSeconds, untilSeconds, nodes } = filter;
  if ((fromSeconds ?? untilSeconds) === undefined) return { fromSlot, untilSlot, nodes };
  if ((fromSlot ?? untilSlot) !== undefined) throw new InputError('choose the time by slots or by seconds, not both');
  const slotAt = (seconds?: number): number | undefined => seconds && Math.round(seconds / slotSeconds);
  return { fromSlot: slotAt(fromSeconds), untilSlot: slotAt(untilSeconds), nodes };
}
