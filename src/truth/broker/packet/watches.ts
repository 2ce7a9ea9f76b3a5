import FlatQueue from 'flatqueue';
import { type Notice, REGISTER, type Registers, type WatchRequest } from '../../../contracts/batches/primitives.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { Receivers } from './receivers.js';

const NEVER = Number.POSITIVE_INFINITY;
const ALL_NODES = -1;
const CHANGED: Notice = { type: 'REGISTER_CHANGED' };

interface Watch {
  registers: number;
  shown: Registers;
  untilSlot: number;
  stepSlot: number;
}

/** The nodes that poll their radios' registers. Each is woken once, in the first slot in which it would read a change. */
export class Watches {
  private readonly watches = new Map<number, Watch>();
  private readonly looks = new FlatQueue<number>();

  constructor(
    private readonly receivers: Receivers,
    private readonly faults: FaultPath,
    private readonly channelDbmAt: (node: number, slot: number) => number,
  ) {}

  get nextSlot(): number {
    return this.looks.peekValue() ?? NEVER;
  }

  /** `shown` is what the node has read in this slot. */
  add(node: number, { registers, slots, stepSlots }: WatchRequest, shown: Registers, slot: number): void {
    this.watches.set(node, { registers, shown, untilSlot: slot + slots, stepSlot: slot + stepSlots });
  }

  /** After a node's own request, which may have left its radio deaf. */
  review(node: number, slot: number): void {
    const watch = this.watches.get(node);
    if (!watch) return;
    if (this.hasChanged(node, watch, slot)) this.looks.push(node, slot + 1);
    else this.planLook(node, watch, slot);
  }

  /** The air or the faults are no longer the same in that slot. */
  lookAtAll(slot: number): void {
    if (this.watches.size > 0) this.looks.push(ALL_NODES, slot);
  }

  notify(slot: number, notices: [node: number, notice: Notice][]): void {
    while (this.nextSlot <= slot) {
      const looked = this.looks.pop() as number;
      for (const node of looked === ALL_NODES ? this.watches.keys() : [looked])
        if (this.ends(node, slot)) notices.push([node, CHANGED]);
    }
  }

  private ends(node: number, slot: number): boolean {
    const watch = this.watches.get(node);
    if (!watch) return false;
    const isOver = slot > watch.untilSlot;
    const isDue = !isOver && (this.hasChanged(node, watch, slot) || (this.isJammed(watch) && slot >= watch.stepSlot));
    if (isOver || isDue) this.watches.delete(node);
    else this.planLook(node, watch, slot);
    return isDue;
  }

  private hasChanged(node: number, { registers, shown }: Watch, slot: number): boolean {
    const { receivers } = this;
    if (registers & REGISTER.isReceiving && receivers.isLocked(node, slot) !== shown.isReceiving) return true;
    if (registers & REGISTER.isBusy && receivers.isBusy(node, slot) !== shown.isBusy) return true;
    return (registers & REGISTER.channelDbm) !== 0 && this.channelDbmAt(node, slot) !== shown.channelDbm;
  }

  /** With no frame starting or ending, the power read still changes when the radio begins to listen. */
  private planLook(node: number, watch: Watch, slot: number): void {
    if (watch.registers === REGISTER.isReceiving) return;
    const listensSlot = this.receivers.deafUntilSlot[node];
    if (listensSlot > slot && listensSlot < NEVER) this.looks.push(node, listensSlot);
    if (this.isJammed(watch)) this.looks.push(node, Math.max(slot + 1, watch.stepSlot));
  }

  /** A jammer's power may change in any slot, so there the node polls in steps. */
  private isJammed({ registers }: Watch): boolean {
    return this.faults.addsInterference && registers !== REGISTER.isReceiving;
  }
}
