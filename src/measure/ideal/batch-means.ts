import { type Estimate, estimateWithError, standardErrorOf } from '../../math/statistics.js';

const BATCHES = 10;
const MAX_BINS = 1024;

/**
 * The mean of a series whose neighbouring values are correlated. The interval comes from ten long batches, whose
 * means are close to independent. The length need not be known ahead: full bins are merged in pairs.
 */
export class BatchMeans {
  private bins: number[] = [];
  private binLength = 1;
  private open = 0;
  private count = 0;
  private sum = 0;

  add(value: number): void {
    this.sum += value;
    this.open += value;
    if (++this.count % this.binLength !== 0) return;
    this.bins.push(this.open);
    this.open = 0;
    if (this.bins.length < MAX_BINS) return;
    this.bins = Array.from({ length: MAX_BINS / 2 }, (_, pair) => this.bins[2 * pair] + this.bins[2 * pair + 1]);
    this.binLength *= 2;
  }

  /** Null before the first value. */
  estimate(): Estimate | null {
    if (this.count === 0) return null;
    const batches = Math.min(BATCHES, this.bins.length);
    const binsPerBatch = Math.floor(this.bins.length / batches);
    const batchLength = binsPerBatch * this.binLength;
    const means = Array.from({ length: batches }, (_, batch) =>
      this.bins
        .slice(batch * binsPerBatch, (batch + 1) * binsPerBatch)
        .reduce((sum, bin) => sum + bin / batchLength, 0),
    );
    // The mean also holds the few values that fill no batch.
    const standardError = standardErrorOf(means) * Math.sqrt((batches * batchLength) / this.count);
    return estimateWithError(this.sum / this.count, standardError, batches);
  }
}
