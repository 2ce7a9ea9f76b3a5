/** Answers that come this close together need no new reading. */
const QUICK_MILLISECONDS = 0.2;
const MOST_ANSWERS_A_READING = 16;

/** The time, for those who ask very often: reading it costs as much as a small hook does. It is exact while they ask seldom. */
export class CoarseClock {
  private readMs = 0;
  private answersPerReading = 1;
  private answersLeft = 0;

  nowMs(): number {
    if (--this.answersLeft > 0) return this.readMs;
    const nowMs = performance.now();
    const isQuick = nowMs - this.readMs < QUICK_MILLISECONDS;
    this.answersPerReading = isQuick ? Math.min(this.answersPerReading + 1, MOST_ANSWERS_A_READING) : 1;
    this.answersLeft = this.answersPerReading;
    this.readMs = nowMs;
    return nowMs;
  }
}
