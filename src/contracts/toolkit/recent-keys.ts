/** The last so many keys, by which a stack knows a message that it has seen before. */
export class RecentKeys {
  private readonly keys = new Set<number>();

  constructor(private readonly capacity: number) {}

  has(key: number): boolean {
    return this.keys.has(key);
  }

  /** False if the key was known. A new one takes the place of the oldest. */
  add(key: number): boolean {
    if (this.keys.has(key)) return false;
    this.keys.add(key);
    if (this.keys.size > this.capacity) this.keys.delete(this.keys.values().next().value as number);
    return true;
  }
}
