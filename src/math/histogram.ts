export interface Distribution {
  count: number;
  mean: number | null;
  p50: number | null;
  p90: number | null;
  p99: number | null;
  max: number | null;
  /** [value, how often], by rising value. */
  histogram: [value: number, count: number][];
}

/** Counts whole numbers in bounded memory: those above 1,000 by their first three digits. Mean and maximum are exact. */
export class Histogram {
  private readonly counts = new Map<number, number>();
  private count = 0;
  private sum = 0;
  private max = 0;

  add(value: number, times = 1): void {
    const unit = value < 1000 ? 1 : 10 ** (String(value).length - 3);
    const bin = value - (value % unit);
    this.counts.set(bin, (this.counts.get(bin) ?? 0) + times);
    this.count += times;
    this.sum += value * times;
    this.max = Math.max(this.max, value);
  }

  describe(): Distribution {
    const { count } = this;
    const histogram = [...this.counts].sort(([a], [b]) => a - b);
    const percentile = (percent: number): number | null => {
      let seen = 0;
      for (const [value, times] of histogram) {
        seen += times;
        if (100 * seen >= percent * count) return value;
      }
      return null;
    };
    const [mean, max] = count > 0 ? [this.sum / count, this.max] : [null, null];
    return { count, mean, p50: percentile(50), p90: percentile(90), p99: percentile(99), max, histogram };
  }
}
