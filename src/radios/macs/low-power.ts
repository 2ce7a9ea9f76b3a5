/** The timings of low-power listening: a radio sleeps between brief checks, and a frame lasts until the next check. */

import type { CsmaTimings } from './csma.js';

export interface LowPowerTimings extends Omit<CsmaTimings, 'kind'> {
  kind: 'lowPower';
  /** From one check of the channel to the next. */
  intervalSlots: number;
  /** Where a frame is sent as a train of copies. Otherwise its preamble lasts the interval. */
  train?: TrainTimings;
}

/** A check senses twice, farther apart than the gap and nearer than the shortest frame is long. So one sense meets a copy. */
export interface TrainTimings {
  gapSlots: number;
  senseSpacingSlots: number;
}

/** In symbols of 802.15.4: ContikiMAC's INTER_PACKET_INTERVAL of 0.4 ms, and its CCA_SLEEP_TIME of 0.5 ms. */
export const CONTIKIMAC_TRAIN: TrainTimings = { gapSlots: 25, senseSpacingSlots: 32 };

export const intervalSlotsOf = (wakeHz: number, slotSeconds: number): number =>
  Math.max(1, Math.round(1 / (wakeHz * slotSeconds)));

export function withSleep(csma: CsmaTimings, intervalSlots: number, train?: TrainTimings): LowPowerTimings {
  return { ...csma, kind: 'lowPower', intervalSlots, train };
}

/** A train's last copy is the first that starts this long after it, when every neighbour has checked. */
export const lastCopyAfterSlots = ({ intervalSlots, train }: LowPowerTimings): number =>
  train ? intervalSlots + train.senseSpacingSlots : 0;

/** From the start of a frame's first copy to the end of its last, if no acknowledgement comes. */
export function trainSlots(timings: LowPowerTimings, airtimeSlots: number): number {
  const periodSlots = airtimeSlots + (timings.train?.gapSlots ?? 0);
  return Math.ceil(lastCopyAfterSlots(timings) / periodSlots) * periodSlots + airtimeSlots;
}

/** When one sleeping radio senses the channel, and how long that keeps it on. */
export class Checks {
  private readonly intervalSlots: number;
  /** 0 where a check is one sense. */
  private readonly spacingSlots: number;

  /** A check's first sense ends in `phaseSlot`. For each, the radio is on for `onSlots`: to wake, and to sense. */
  constructor(
    { intervalSlots, train }: LowPowerTimings,
    private readonly phaseSlot: number,
    private readonly onSlots: number,
  ) {
    this.intervalSlots = intervalSlots;
    this.spacingSlots = train?.senseSpacingSlots ?? 0;
  }

  /** The first slot after this one in which a sense ends. */
  senseAfter(slot: number): number {
    const { intervalSlots, spacingSlots, phaseSlot } = this;
    const lastSlot = phaseSlot + intervalSlots * Math.floor((slot - phaseSlot) / intervalSlots);
    return lastSlot + (slot < lastSlot + spacingSlots ? spacingSlots : intervalSlots);
  }

  onSlotsBetween(fromSlot: number, untilSlot: number): number {
    const { phaseSlot, spacingSlots, onSlots, intervalSlots } = this;
    const within = (endSlot: number, slots: number): number => {
      const before = (slot: number): number => {
        const intervals = Math.floor((slot - endSlot + slots) / intervalSlots);
        return intervals * slots + Math.min(slots, slot - endSlot + slots - intervals * intervalSlots);
      };
      return before(untilSlot) - before(fromSlot);
    };
    return within(phaseSlot, onSlots) + within(phaseSlot + spacingSlots, Math.min(onSlots, spacingSlots));
  }
}
