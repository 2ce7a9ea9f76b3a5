/** Every key in slots has a twin in seconds. A checked scenario keeps the seconds, beside the slots that they come to. */

import { isRecord } from '../files/input/data-document.js';
import type { Path, Place } from '../files/input/place.js';
import { MAX_PACKET_SLOTS } from '../files/input/values.js';

const SLOT_KEYS: Record<string, string> = {
  seconds: 'slots',
  warmupSeconds: 'warmupSlots',
  expirySeconds: 'expirySlots',
  locationAgeSeconds: 'locationAgeSlots',
  everySeconds: 'everySlots',
  lifetimeSeconds: 'lifetimeSlots',
  drainSeconds: 'drainSlots',
  startSeconds: 'startSlot',
  windowSeconds: 'windowSlots',
  fromSeconds: 'from',
  untilSeconds: 'until',
  burstSeconds: 'burstSlots',
};

/** A key in seconds that is given. */
export interface Twin {
  section: Record<string, unknown>;
  path: Path;
  secondsKey: string;
  slotsKey: string;
}

export function twinsInSection(section: unknown, path: Path): Twin[] {
  if (!isRecord(section)) return [];
  return Object.entries(SLOT_KEYS)
    .filter(([secondsKey]) => section[secondsKey] !== undefined)
    .map(([secondsKey, slotsKey]) => ({ section, path, secondsKey, slotsKey }));
}

export function twinsIn(scenario: unknown): Twin[] {
  const { knowledge, traffic, measure, faults } = Object(scenario);
  const inList = (list: unknown, path: Path): Twin[] =>
    Array.isArray(list) ? list.flatMap((item, index) => twinsInSection(item, [...path, index])) : [];
  return [
    ...twinsInSection(scenario, []),
    ...Object.entries({ knowledge, traffic, measure }).flatMap(([name, section]) => twinsInSection(section, [name])),
    ...inList(Object(traffic).flows, ['traffic', 'flows']),
    ...inList(faults, ['faults']),
  ];
}

/** Sets the slots, in place. `wasChecked`: they may be there from an earlier check, if they still agree. */
export function countSlots(twins: Twin[], slotSeconds: number, place: Place, wasChecked = false): void {
  for (const { section, path, secondsKey, slotsKey } of twins) {
    const seconds = section[secondsKey];
    const at = place.at(...path, secondsKey);
    if (typeof seconds !== 'number' || !(seconds >= 0)) throw at.error('must be a number of seconds, from 0 up');
    // Only the gaps between messages may be parts of a slot.
    const isGap = path[0] === 'traffic' && slotsKey === 'everySlots';
    const slots = isGap ? Number((seconds / slotSeconds).toPrecision(15)) : Math.round(seconds / slotSeconds);
    if (section[slotsKey] !== undefined && !(wasChecked && section[slotsKey] === slots))
      throw at.error(`cannot stand beside ${slotsKey}: give one of them`);
    if (slots === 0 && seconds > 0) throw at.error(`is less than half a slot, which lasts ${slotSeconds} s`);
    // The run's own length has a lower limit, which goes by the radio.
    if (slots > MAX_PACKET_SLOTS && path.length > 0)
      throw at.error(`must be at most ${Math.floor(MAX_PACKET_SLOTS * slotSeconds)} s`);
    section[slotsKey] = slots;
  }
}
