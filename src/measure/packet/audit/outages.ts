import { lastUpTo } from '../../../math/last-up-to.js';

/** When each node was up. All start down. */
export class Outages {
  /** By node, and of all nodes: the slots of the switches, in order. */
  private readonly slotsOf: number[][];
  private readonly slots: number[] = [];

  constructor(nodeCount: number) {
    this.slotsOf = Array.from({ length: nodeCount }, () => []);
  }

  /** A node's own switches come in order. */
  switched(node: number, slot: number): void {
    const { slots } = this;
    this.slotsOf[node].push(slot);
    const last = lastUpTo(slots, 0, slots.length, slot);
    if (slots[last] !== slot) slots.splice(last + 1, 0, slot);
  }

  isUp(node: number, slot: number): boolean {
    const slots = this.slotsOf[node];
    return lastUpTo(slots, 0, slots.length, slot) % 2 === 0;
  }

  /** The same for all slots between two switches. */
  epochOf(slot: number): number {
    return lastUpTo(this.slots, 0, this.slots.length, slot);
  }
}
