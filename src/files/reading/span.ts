/** The least and the greatest of the numbers added. */
export class Span {
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;

  static of(values: Iterable<number | undefined>): Span {
    return Span.over(values, (value) => value);
  }

  static over<Item>(items: Iterable<Item>, measure: (item: Item) => number | undefined): Span {
    const span = new Span();
    for (const item of items) span.add(measure(item) ?? Number.NaN);
    return span;
  }

  add(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }

  get width(): number {
    return Math.max(0, this.most - this.least);
  }
}
