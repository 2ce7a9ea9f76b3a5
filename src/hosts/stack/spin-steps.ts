/** The steps in which time passes for code that spins, and how to skip those in which nothing happens. */

/** A step of a spin lasts this share of the spin so far. */
const SPIN_GROWTH = 1 / 16;
/** The trials are paid from the firmware's budget, so a long spin wakes now and then. */
const MAX_TRIALS = 64;
const MAX_STEPS_A_TRIAL = 16;

/** A step never passes a multiple of the longest, so a spin on a millisecond counter ends on time. */
export function stepUs(nowUs: number, sinceUs: number, longestUs: number): number {
  return Math.max(1, Math.min(SPIN_GROWTH * (nowUs - sinceUs), longestUs - (nowUs % longestUs)));
}

export interface Spin {
  nowUs: number;
  sinceUs: number;
  longestUs: number;
  slotUs: number;
}

/** It yields times at which to try a pass of the loop, and is told whether the pass was idle. */
export type SpinSearch = Generator<number, number, boolean>;

/** Finds the first step at which a loop on the clock is no longer idle. Trials are about a longest step apart at most. */
export function* searchSpin({ nowUs, sinceUs, longestUs, slotUs }: Spin): SpinSearch {
  let idleUs = nowUs;
  for (let trial = 0, count = 2; trial < MAX_TRIALS; trial++, count = Math.min(2 * count, MAX_STEPS_A_TRIAL)) {
    const timesUs: number[] = [];
    for (let atUs = idleUs; timesUs.length < count && atUs - idleUs < longestUs / 2; timesUs.push(atUs)) {
      const slots = Math.ceil(Math.ceil(stepUs(atUs, sinceUs, longestUs)) / slotUs - 1e-6);
      atUs = Math.floor(atUs + slots * slotUs + 1e-6);
    }
    let [first, last] = [0, timesUs.length - 1];
    idleUs = timesUs[last];
    if (yield idleUs) continue;
    while (first < last) {
      const middle = (first + last) >> 1;
      if (yield timesUs[middle]) first = middle + 1;
      else last = middle;
    }
    return timesUs[last];
  }
  return idleUs;
}

/** The outcomes that a marked loop reports. */
export const TRIAL = { begins: 0, wasIdle: 1, wasBusy: 2 };

/** Trial passes of one loop. They have no effect, so the clock may show them a time that is yet to come. */
export class Trials {
  /** What the clock shows. */
  nowUs: number;
  hasReadClock = false;
  /** When the loop must run again. Infinity if only a hook can end it. */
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
