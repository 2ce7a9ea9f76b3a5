const MAX_TIMERS = 10_000;
/** Timers of no delay fire within the slot, so time would stand still for a stack that keeps setting them. */
export const MAX_TIMERS_IN_A_SLOT = 20_000;
export const TIMER_STORM = `${MAX_TIMERS_IN_A_SLOT} timers fired and no time passed`;

/** A stack's timers. Those due at one time fire in the order in which they were set. */
export class Timers {
  nextUs = Number.POSITIVE_INFINITY;
  /** Since the node's alarms began to ring, in this slot. */
  firedInSlot = 0;
  private nextId = 0;
  private readonly dueUs = new Map<number, number>();

  set(id: number, dueUs: number): void {
    this.cancel(id);
    if (this.dueUs.size === MAX_TIMERS) throw new Error(`it has more than ${MAX_TIMERS} timers running`);
    this.dueUs.set(id, dueUs);
    this.consider(dueUs, id);
  }

  cancel(id: number): void {
    if (!this.dueUs.delete(id) || id !== this.nextId) return;
    this.nextUs = Number.POSITIVE_INFINITY;
    this.dueUs.forEach(this.consider, this);
  }

  /** Takes out the earliest, and returns its id. */
  take(): number {
    const id = this.nextId;
    this.cancel(id);
    return id;
  }

  clear(): void {
    this.dueUs.clear();
    this.nextUs = Number.POSITIVE_INFINITY;
  }

  private consider(dueUs: number, id: number): void {
    if (dueUs >= this.nextUs) return;
    this.nextUs = dueUs;
    this.nextId = id;
  }
}
