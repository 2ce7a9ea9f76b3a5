import type { Entry, Invocation } from './firmware-abi.js';

/** A call cannot be answered yet. The processor leaves the code where it stands, and repeats the call when resumed. */
export const PAUSED = Symbol('paused');

/** What runs one node's code. `start` and `resume` return its result or PAUSED, and throw if it fails. */
export interface Processor {
  has(entry: Entry): boolean;
  start(invocation: Invocation): number | typeof PAUSED;
  /** Goes on with the code that paused last. */
  resume(hasWaited: boolean): number | typeof PAUSED;
  /** Present when computing takes time: how much, since it was last asked. */
  takeComputedUs?(): number;
  /** Writes out what the C library holds back. */
  flush?(): void;
  stop?(): void;
}
