/** In slots. Rounding, which grows with the time, must not put a time that falls on a slot's start into the next slot. */
const toleranceAfter = (slots: number): number => Math.min(0.25, Math.max(1e-6, slots * Number.EPSILON));

/** A node's own clock, in microseconds. The stack's timers go by it; the radio's timings do not drift. */
export class Clock {
  private readonly nominalSlotUs: number;
  private slotUs: number;
  private setSlot = 0;
  private setUs = 0;

  constructor(slotSeconds: number) {
    this.nominalSlotUs = this.slotUs = 1e6 * slotSeconds;
  }

  set(slot: number, timeUs: number): void {
    this.setSlot = slot;
    this.setUs = timeUs;
  }

  /** From this slot on, it runs at `rate` times the true speed. */
  drift(slot: number, rate: number): void {
    this.set(slot, this.setUs + this.durationUs(slot - this.setSlot));
    this.slotUs = rate * this.nominalSlotUs;
  }

  nowUs(slot: number): number {
    const slots = slot - this.setSlot;
    return Math.floor(this.setUs + this.durationUs(slots) + 2 * toleranceAfter(slots) * this.slotUs);
  }

  durationUs(slots: number): number {
    return slots * this.slotUs;
  }

  /** The first slot in which it shows this time or later. */
  slotAt(timeUs: number): number {
    const slots = (timeUs - this.setUs) / this.slotUs;
    return this.setSlot + Math.ceil(slots - toleranceAfter(slots));
  }
}
