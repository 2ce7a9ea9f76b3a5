import FlatQueue from 'flatqueue';
import type { CountdownRequest, Notice } from '../../../contracts/batches/primitives.js';
import type { CountdownTimings } from '../../../radios/macs/countdown.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { Footprint } from '../../world/propagation.js';
import type { AirFrame } from './frame.js';
import type { ReceiverSettings, Receivers } from './receivers.js';

const NEVER = Number.POSITIVE_INFINITY;
const RUN_OUT = -1;
/** Power that has no edges is looked at again after this share of the time that it has lasted, within these periods. */
const LOOK_SHARE = 1 / 8;
const MOST_LOOK_PERIODS = 100;
const CHANNEL_CLEAR: Notice = { type: 'CHANNEL_CLEAR' };
const RECEIVER_IDLE: Notice = { type: 'RECEIVER_IDLE' };

/** What a node waits to be told. */
const enum AWAITS {
  nothing,
  turn,
  answer,
}

/**
 * The backoffs that one shard's radios count down while their nodes sleep. A radio looks at the medium when a near frame
 * starts or ends, and when its node asks, so no look depends on the shards. The count runs one turnaround early: a frame
 * that is sent as it runs out starts on the period's edge.
 */
export class Countdowns {
  /** By node. The periods are those left at `countsFromSlot`, or RUN_OUT. */
  private readonly periodsLeft: Int32Array;
  private readonly awaits: Uint8Array;
  private readonly nearFrames: Int32Array;
  /** NEVER while the medium is idle. */
  private readonly busySinceSlot: Float64Array;
  /** The count may not go on before these: after what was sensed, sent or reserved; and after a frame that was lost. */
  private readonly heldUntilSlot: Float64Array;
  private readonly waryUntilSlot: Float64Array;
  private readonly dueSlot: Float64Array;
  /** A slot that has moved leaves its old entry behind. */
  private readonly due = new FlatQueue<number>();
  private readonly periodSlots: number;
  private readonly idleSlots: number;
  private readonly idleAfterLossSlots: number;

  constructor(
    timings: CountdownTimings,
    private readonly settings: ReceiverSettings,
    private readonly sensesCarrier: boolean,
    private readonly receivers: Receivers,
    private readonly faults: FaultPath,
  ) {
    const count = receivers.tunings.length;
    const { turnaroundSlots } = settings.radio.phy;
    this.periodsLeft = new Int32Array(count).fill(RUN_OUT);
    this.awaits = new Uint8Array(count);
    this.nearFrames = new Int32Array(count);
    this.busySinceSlot = new Float64Array(count).fill(NEVER);
    this.heldUntilSlot = new Float64Array(count);
    this.waryUntilSlot = new Float64Array(count);
    this.dueSlot = new Float64Array(count).fill(NEVER);
    this.periodSlots = timings.periodSlots;
    this.idleSlots = timings.idleSlots - turnaroundSlots;
    this.idleAfterLossSlots = timings.idleAfterLossSlots - turnaroundSlots;
  }

  get nextSlot(): number {
    const { due, dueSlot } = this;
    while (due.length > 0 && dueSlot[due.peek() as number] !== due.peekValue()) due.pop();
    return due.peekValue() ?? NEVER;
  }

  obey(request: CountdownRequest & { node: number }, slot: number): void {
    const { node } = request;
    if (request.type === 'awaitAnswer') {
      this.awaits[node] = AWAITS.answer;
      this.setDue(node, slot + request.slots);
      return;
    }
    this.awaits[node] = AWAITS.nothing;
    this.look(node, slot);
    if (request.type === 'backOff') {
      this.hold(node, slot, slot);
      this.periodsLeft[node] = request.periods;
    } else {
      if (!this.isBusy(node)) this.count(node, slot);
      const mayGo = !this.isBusy(node) && slot >= this.countsFromSlot(node);
      if (this.periodsLeft[node] === RUN_OUT) this.periodsLeft[node] = mayGo ? 0 : request.periods;
      // This slot's notices have gone.
      if (mayGo && this.periodsLeft[node] === 0) this.heldUntilSlot[node] = slot + 1;
      this.awaits[node] = AWAITS.turn;
    }
    this.plan(node, slot);
  }

  /** Adds the notices that are due. Call it after this slot's frames have ended. */
  notify(slot: number, notices: [node: number, notice: Notice][]): void {
    while (this.nextSlot === slot) {
      const node = this.due.pop() as number;
      const notice = this.noticeFor(node, slot);
      if (!notice) continue;
      this.awaits[node] = AWAITS.nothing;
      this.dueSlot[node] = NEVER;
      notices.push([node, notice]);
    }
  }

  /** The radio cannot hear the medium until then: it sends, or has only just begun to listen. */
  interrupt(node: number, slot: number, untilSlot: number): void {
    this.hold(node, slot, untilSlot);
    this.look(node, slot);
  }

  /** `sign` is 1 after a frame's power was added, and −1 after it was removed. */
  powerChanged({ listeners, count }: Footprint, sign: number, slot: number): void {
    const { nearFrames, busySinceSlot } = this;
    for (let index = 0; index < count; index++) {
      const node = listeners[index];
      nearFrames[node] += sign;
      if (sign > 0 === (busySinceSlot[node] === NEVER)) this.look(node, slot);
    }
  }

  locked(node: number, slot: number): void {
    if (!this.isBusy(node)) this.look(node, slot);
  }

  /** A frame that the radio was locked onto has ended. One for another node reserves the medium for its answer. */
  decoded(node: number, frame: AirFrame, isWhole: boolean, slot: number): void {
    if (!this.sensesCarrier) return;
    this.look(node, slot);
    const reservedSlots = isWhole && frame.to !== node ? this.settings.radio.framing.reservedSlots?.(frame.bytes) : 0;
    this.hold(node, slot, slot + (reservedSlots ?? 0));
    this.waryUntilSlot[node] = isWhole ? 0 : slot + this.idleAfterLossSlots;
    this.plan(node, slot);
  }

  look(node: number, slot: number): void {
    const { receivers } = this;
    const isBusy =
      this.sensesCarrier && (receivers.isLocked(node, slot) || receivers.powerAt(node, slot) >= this.settings.ccaPower);
    if (isBusy !== this.isBusy(node)) {
      this.hold(node, slot, slot);
      this.busySinceSlot[node] = isBusy ? slot : NEVER;
    }
    this.plan(node, slot);
  }

  private noticeFor(node: number, slot: number): Notice | undefined {
    if (this.awaits[node] === AWAITS.answer) {
      if (!this.receivers.isLocked(node, slot)) return RECEIVER_IDLE;
      this.setDue(node, this.receivers.lockedUntilSlot[node]);
      return undefined;
    }
    this.look(node, slot);
    if (this.isBusy(node) || slot < this.runsOutSlot(node)) return undefined;
    this.periodsLeft[node] = RUN_OUT;
    return CHANNEL_CLEAR;
  }

  /** Stops the count, until the medium has been idle for long enough after `untilSlot`. */
  private hold(node: number, slot: number, untilSlot: number): void {
    if (!this.isBusy(node)) this.count(node, slot);
    this.heldUntilSlot[node] = Math.max(this.heldUntilSlot[node], untilSlot + this.idleSlots);
  }

  /** Takes off the whole periods that have passed on an idle medium. A node that awaits its turn keeps it. */
  private count(node: number, slot: number): void {
    const fromSlot = this.countsFromSlot(node);
    if (this.periodsLeft[node] === RUN_OUT || slot < fromSlot) return;
    const passed = Math.floor((slot - fromSlot) / this.periodSlots);
    const left = this.periodsLeft[node] - passed;
    this.periodsLeft[node] = left > 0 ? left : this.awaits[node] === AWAITS.turn ? 0 : RUN_OUT;
    this.heldUntilSlot[node] = fromSlot + passed * this.periodSlots;
  }

  /** Jammers, noise and far frames come and go with no edge, so where they may decide, the radio looks again by itself. */
  private plan(node: number, slot: number): void {
    if (this.awaits[node] === AWAITS.nothing) this.dueSlot[node] = NEVER;
    if (this.awaits[node] !== AWAITS.turn) return;
    const { periodSlots } = this;
    const isJammed = this.faults.addsInterference;
    let dueSlot = NEVER;
    if (!this.isBusy(node)) {
      dueSlot = Math.min(Math.max(slot, this.runsOutSlot(node)), isJammed ? slot + periodSlots : NEVER);
    } else if (isJammed || this.nearFrames[node] === 0) {
      const periods = Math.floor((LOOK_SHARE * (slot - this.busySinceSlot[node])) / periodSlots);
      dueSlot = slot + periodSlots * Math.min(1 + periods, MOST_LOOK_PERIODS);
    }
    this.setDue(node, dueSlot);
  }

  private setDue(node: number, slot: number): void {
    if (slot !== this.dueSlot[node] && slot !== NEVER) this.due.push(node, slot);
    this.dueSlot[node] = slot;
  }

  private isBusy(node: number): boolean {
    return this.busySinceSlot[node] !== NEVER;
  }

  private countsFromSlot(node: number): number {
    return Math.max(this.heldUntilSlot[node], this.waryUntilSlot[node]);
  }

  private runsOutSlot(node: number): number {
    return this.countsFromSlot(node) + this.periodsLeft[node] * this.periodSlots;
  }
}
