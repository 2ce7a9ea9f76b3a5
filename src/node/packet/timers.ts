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
  /** In the order in which they were set. Most stacks have a few, for which lists are quicker than a map. */
  private ids: number[] = [];
  private duesUs: number[] = [];

  set(id: number, dueUs: number): void {
    this.cancel(id);
    if (this.ids.length === MAX_TIMERS) throw new Error(`it has more than ${MAX_TIMERS} timers running`);
    this.ids.push(id);
    this.duesUs.push(dueUs);
    this.consider(id, dueUs);
  }

  cancel(id: number): void {
    const { ids, duesUs } = this;
    const place = ids.indexOf(id);
    if (place < 0) return;
    removeAt(ids, place);
    removeAt(duesUs, place);
    if (id !== this.nextId) return;
    this.nextUs = Number.POSITIVE_INFINITY;
    for (let at = 0; at < ids.length; at++) this.consider(ids[at], duesUs[at]);
  }

  /** Takes out the earliest, and returns its id. */
  take(): number {
    const id = this.nextId;
    this.cancel(id);
    return id;
  }

  clear(): void {
    [this.ids, this.duesUs] = [[], []];
    this.nextUs = Number.POSITIVE_INFINITY;
  }

  private consider(id: number, dueUs: number): void {
    if (dueUs >= this.nextUs) return;
    this.nextUs = dueUs;
    this.nextId = id;
  }
}

function removeAt(list: number[], place: number): void {
  for (let at = place + 1; at < list.length; at++) list[at - 1] = list[at];
  list.pop();
}
