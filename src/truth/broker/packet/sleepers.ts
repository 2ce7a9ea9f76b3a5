import FlatQueue from 'flatqueue';
import type { Notice } from '../../../contracts/batches/primitives.js';
import type { Checks, LowPowerTimings } from '../../../radios/macs/low-power.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { Footprint } from '../../world/propagation.js';
import type { Receivers } from './receivers.js';

const NEVER = Number.POSITIVE_INFINITY;
const CHANNEL_BUSY: Notice = { type: 'CHANNEL_BUSY' };
const RECEIVER_IDLE: Notice = { type: 'RECEIVER_IDLE' };

/**
 * One shard's radios that check the channel while their nodes sleep, and those that then wait for a frame. A sense is
 * worked out only if it may find something: after a near frame has made the channel loud, and while a fault adds power.
 */
export class Sleepers {
  /** By node. */
  private readonly checks: (Checks | undefined)[];
  /** When a radio that waits for a frame gives up. 0 for any other. */
  private readonly waitsUntilSlot: Float64Array;
  private readonly dueSlot: Float64Array;
  /** A slot that has moved leaves its old entry behind. */
  private readonly due = new FlatQueue<number>();
  /** A channel that is quiet for longer holds no more copies. */
  private readonly quietSlots: number;

  constructor(
    readonly timings: LowPowerTimings,
    private readonly receivers: Receivers,
    private readonly faults: FaultPath,
  ) {
    const { tunings } = receivers;
    this.checks = tunings.map(() => undefined);
    this.waitsUntilSlot = new Float64Array(tunings.length);
    this.dueSlot = new Float64Array(tunings.length).fill(NEVER);
    this.quietSlots = timings.train?.gapSlots ?? 0;
  }

  get nextSlot(): number {
    const { due, dueSlot } = this;
    while (due.length > 0 && dueSlot[due.peek() as number] !== due.peekValue()) due.pop();
    return due.peekValue() ?? NEVER;
  }

  check(node: number, checks: Checks, slot: number): void {
    this.checks[node] = checks;
    this.planSense(node, slot);
  }

  awaitFrame(node: number, slot: number, untilSlot: number): void {
    this.waitsUntilSlot[node] = untilSlot;
    this.planIdle(node, slot);
  }

  release(node: number): void {
    this.checks[node] = undefined;
    this.waitsUntilSlot[node] = 0;
    this.dueSlot[node] = NEVER;
  }

  /** Adds the notices that are due. Call it before this slot's frames end. */
  notify(slot: number, notices: [node: number, notice: Notice][]): void {
    while (this.nextSlot === slot) {
      const node = this.due.pop() as number;
      this.dueSlot[node] = NEVER;
      if (this.checks[node] && !this.receivers.wasBusy(node, slot)) {
        if (this.faults.addsInterference) this.planSense(node, slot);
        continue;
      }
      notices.push([node, this.checks[node] ? CHANNEL_BUSY : RECEIVER_IDLE]);
      this.release(node);
    }
  }

  /** A near frame has started, been locked onto or ended. */
  frameChanged({ listeners, count }: Footprint, slot: number): void {
    const { checks, dueSlot, waitsUntilSlot, receivers } = this;
    for (let index = 0; index < count; index++) {
      const node = listeners[index];
      if (waitsUntilSlot[node] > 0) this.planIdle(node, slot);
      else if (checks[node] && dueSlot[node] === NEVER && receivers.sensesFrames(node)) this.planSense(node, slot);
    }
  }

  /** A sense that ends in this slot has yet to be made. */
  faultsChanged(node: number, slot: number): void {
    if (this.faults.addsInterference && this.dueSlot[node] === NEVER) this.planSense(node, slot - 1);
  }

  private planSense(node: number, slot: number): void {
    const checks = this.checks[node];
    if (checks) this.setDue(node, checks.senseAfter(slot));
  }

  /** A slot after the frame that it has locked onto, which the node hears of first. A quiet channel cuts the wait short. */
  private planIdle(node: number, slot: number): void {
    const { receivers, waitsUntilSlot, dueSlot } = this;
    const lockedUntilSlot = receivers.lockedUntilSlot[node];
    if (lockedUntilSlot > slot) waitsUntilSlot[node] = lockedUntilSlot + 1;
    const mayCome = lockedUntilSlot > slot || receivers.isBusy(node, slot);
    this.setDue(
      node,
      Math.min(waitsUntilSlot[node], mayCome ? NEVER : Math.min(dueSlot[node], slot + this.quietSlots + 1)),
    );
  }

  private setDue(node: number, slot: number): void {
    if (slot !== this.dueSlot[node]) this.due.push(node, slot);
    this.dueSlot[node] = slot;
  }
}
