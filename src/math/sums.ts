/** In the order of the items, so that every run rounds alike. */
export function sumOf<Item>(items: Iterable<Item>, termOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += termOf(item);
  return sum;
}

export function totalOf(terms: Iterable<number>): number {
  return sumOf(terms, (term) => term);
}

/** For lists too long to spread into `Math.min`. Of no values it is [∞, −∞]. */
export function leastAndMostOf(values: Iterable<number>): [least: number, most: number] {
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  return [least, most];
}
