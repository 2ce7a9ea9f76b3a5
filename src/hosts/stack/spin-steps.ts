/** The steps in which time passes for code that spins, and the trials by which a loop that changes nothing needs none. */

/** A step of a spin lasts this share of the spin so far. */
const SPIN_GROWTH = 1 / 16;
/** The trials are paid from the firmware's budget, so a long spin wakes now and then. */
const MAX_TRIALS = 64;
const STRIDE_GROWTH = 4;

/** A step never passes a multiple of the longest, so a spin on a millisecond counter ends on time. */
export function stepUs(nowUs: number, sinceUs: number, longestUs: number): number {
  return Math.max(1, Math.min(SPIN_GROWTH * (nowUs - sinceUs), longestUs - (nowUs % longestUs)));
}

export interface Spin {
  nowUs: number;
  longestUs: number;
  slotUs: number;
}

/** It yields times at which to try a pass of the loop, and is told whether the pass was idle. */
export type SpinSearch = Generator<number, number, boolean>;

/** Finds the first slot in which a loop on the clock is no longer idle. Trials are a longest step apart at most. */
export function* searchSpin({ nowUs, longestUs, slotUs }: Spin): SpinSearch {
  const after = (slots: number): number => nowUs + Math.floor(slots * slotUs + 1e-6);
  const longest = Math.max(1, Math.floor(longestUs / slotUs));
  let idle = 0;
  for (let trial = 0, stride = 1; trial < MAX_TRIALS; trial++, stride = Math.min(STRIDE_GROWTH * stride, longest)) {
    let busy = idle + stride;
    if (yield after(busy)) {
      idle = busy;
      continue;
    }
    while (busy - idle > 1) {
      const middle = Math.floor((idle + busy) / 2);
      if (yield after(middle)) idle = middle;
      else busy = middle;
    }
    // A timer rounds up to a slot, and the node's clock may drift either way.
    return after(idle + 0.5);
  }
  return after(idle);
}

/** The outcomes that a marked loop reports. */
export const TRIAL = { begins: 0, wasIdle: 1, wasBusy: 2 };

/** Trial passes of one loop. They have no effect, so the clock may show them a time that is yet to come. */
export class Trials {
  /** What the clock shows. */
  nowUs: number;
  hasReadClock = false;
  /** Those that it has read, as a sum of REGISTER's bits. */
  registers = 0;
  /** When the loop must run again. Infinity if only a hook or a register can end it. */
  endUs: number | undefined;
  #search: SpinSearch | undefined;

  constructor(private readonly spin: Spin) {
    this.nowUs = spin.nowUs;
  }

  /** Returns whether another trial is wanted. The first is at the present time. */
  note(wasIdle: boolean): boolean {
    if (!this.#search && !(wasIdle && this.hasReadClock)) {
      this.endUs = wasIdle ? Number.POSITIVE_INFINITY : this.nowUs;
      return false;
    }
    this.#search ??= searchSpin(this.spin);
    const { done, value } = this.#search.next(wasIdle);
    if (done) this.endUs = value;
    else this.nowUs = value;
    return !done;
  }
}
