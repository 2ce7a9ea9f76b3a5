/** The timings of a backoff that the radio counts down by itself, while the medium is idle. */
export interface CountdownTimings {
  periodSlots: number;
  /** The medium must be idle this long before the count goes on; and this long after a frame that was locked onto and lost. */
  idleSlots: number;
  idleAfterLossSlots: number;
}
