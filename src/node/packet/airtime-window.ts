/** A node's recent frames, for a duty cycle that is counted over a sliding window. */
export class AirtimeWindow {
  /** The oldest is first. */
  private readonly frames: { startSlot: number; slots: number }[] = [];
  private totalSlots = 0;

  constructor(
    private readonly windowSlots: number,
    readonly budgetSlots: number,
  ) {}

  add(startSlot: number, slots: number): void {
    const { frames } = this;
    while (frames.length > 0 && frames[0].startSlot + frames[0].slots <= startSlot - this.windowSlots)
      this.totalSlots -= frames.shift()?.slots ?? 0;
    frames.push({ startSlot, slots });
    this.totalSlots += slots;
  }

  /** The first start for which the window that ends with the frame keeps to the budget. */
  firstStartOf(slots: number): number {
    let excess = this.totalSlots + slots - this.budgetSlots;
    if (excess <= 0) return 0;
    for (const frame of this.frames) {
      if (excess <= frame.slots) return frame.startSlot + excess + this.windowSlots - slots;
      excess -= frame.slots;
    }
    return Number.POSITIVE_INFINITY;
  }
}
