/** In a rising list: the last place from `first` up to `end` whose value is at most `limit`, or −1. */
export function lastUpTo(values: ArrayLike<number>, first: number, end: number, limit: number): number {
  let [below, above] = [first, end];
  while (below < above) {
    const middle = (below + above) >>> 1;
    if (values[middle] <= limit) below = middle + 1;
    else above = middle;
  }
  return below > first ? below - 1 : -1;
}
