import { setTimeout as sleep } from 'node:timers/promises';

/** A paced run moves in steps this long, which is also how late a serial line's bytes may be. */
const TICK_MS = 10;
/** Short enough for Ctrl-C. */
const LONGEST_SLEEP_MS = 100;
/** A smaller lag is a hiccup of the host. */
const NOTABLE_LAG_SECONDS = 0.5;

/** Holds a stretch of a run back, so that emulated time is never ahead of `pace` times real time. */
export class Pace {
  mostLagSeconds = 0;
  readonly #startMs = performance.now();
  readonly #slotMs: number;
  #lagSeconds = 0;

  constructor(
    private readonly pace: number,
    slotSeconds: number,
    private readonly firstSlot: number,
    private readonly warn: (warning: string) => void,
  ) {
    this.#slotMs = (1000 * slotSeconds) / pace;
  }

  /** Waits for the next step's time, and returns the slot that the run may then reach. */
  async allowedSlot(slot: number, untilSlot: number, signal?: AbortSignal): Promise<number> {
    const wanted = Math.min(untilSlot, slot + Math.ceil(TICK_MS / this.#slotMs));
    while (this.#lagMsAt(wanted) < 0 && !signal?.aborted)
      await sleep(Math.min(LONGEST_SLEEP_MS, Math.ceil(-this.#lagMsAt(wanted))));
    if (signal?.aborted) return slot;
    return Math.min(untilSlot, wanted + Math.floor(this.#lagMsAt(wanted) / this.#slotMs));
  }

  reached(slot: number): void {
    this.#lagSeconds = this.#lagMsAt(slot) / 1000;
    if (this.#lagSeconds > NOTABLE_LAG_SECONDS && this.mostLagSeconds <= NOTABLE_LAG_SECONDS)
      this.warn(
        `the run is ${this.#lagSeconds.toFixed(1)} s behind its pace of ${this.pace}, and goes as fast as it can`,
      );
    this.mostLagSeconds = Math.max(this.mostLagSeconds, this.#lagSeconds);
  }

  end(slot: number): void {
    if (this.mostLagSeconds <= NOTABLE_LAG_SECONDS) return;
    const kept = (this.pace * this.#slotMs * (slot - this.firstSlot)) / (performance.now() - this.#startMs);
    this.warn(
      `the run could not keep its pace of ${this.pace}: it was up to ${this.mostLagSeconds.toFixed(1)} s behind, ended ${this.#lagSeconds.toFixed(1)} s behind, and averaged ${Number(kept.toPrecision(3))} times real time`,
    );
  }

  #lagMsAt(slot: number): number {
    return performance.now() - this.#startMs - (slot - this.firstSlot) * this.#slotMs;
  }
}
