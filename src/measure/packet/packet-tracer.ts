import { toDecibels } from '../../math/radio.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { PacketRadio } from '../../radios/radio.js';
import { statedPartsOf } from '../../radios/tuning.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import type { AirFrame, FrameOutcome } from '../../truth/broker/packet/frame.js';
import type { MessageId } from '../../truth/traffic/message-bytes.js';
import type { World } from '../../truth/world/world.js';
import { nameOfMessage, type TraceFilter, type TraceRecord, traceScope } from '../trace/records.js';
import { Tracer } from '../trace/tracer.js';

/** Makes one shard's trace records on a packet radio. */
export class PacketTracer {
  private records: TraceRecord[] = [];
  private readonly decisions: Tracer;
  private readonly isTraced: (slot: number, node: number) => boolean;
  /** By node: its state before the trace's first slot, until that has come. */
  private readonly earlierStates = new Map<number, string>();
  private readonly firstSlot: number;

  constructor(
    filter: TraceFilter,
    private readonly plan: PacketPlan,
    world: World,
    private readonly radio: PacketRadio,
  ) {
    this.decisions = new Tracer(filter, plan, world);
    this.isTraced = traceScope(filter, plan.site.ids);
    this.firstSlot = filter.fromSlot ?? 0;
  }

  takeRecords(slotsDone: number): TraceRecord[] {
    const { records } = this;
    this.records = [];
    if (slotsDone > this.firstSlot) {
      for (const [node, state] of this.earlierStates) this.entered(this.firstSlot, node, state);
      this.earlierStates.clear();
    }
    return this.records.splice(0).concat(records);
  }

  add(record: TraceRecord & { slot: number; node: number }): void {
    if (this.isTraced(record.slot, record.node)) this.records.push(record);
  }

  entered(slot: number, node: number, state: string): void {
    if (slot < this.firstSlot) this.earlierStates.set(node, state);
    else this.add({ type: 'state', slot, node, state });
  }

  decided(...decision: Parameters<Tracer['decided']>): void {
    this.decisions.decided(...decision);
    this.records.push(...this.decisions.takeRecords());
  }

  started(frame: AirFrame, ids: MessageId[]): void {
    const { sender: node, to, startSlot: slot, endSlot, bytes, tuning } = frame;
    if (!this.isTraced(slot, node)) return;
    this.records.push({
      type: 'frame',
      slot,
      node,
      to: to === EVERYONE ? null : to,
      endSlot,
      isAck: this.isAnyAck(frame, ids),
      byteCount: bytes.length,
      tuning: statedPartsOf(tuning),
      messages: ids.map(nameOfMessage),
    });
  }

  ended(slot: number, frame: AirFrame, node: number, outcome: FrameOutcome, signal: number, ids: MessageId[]): void {
    const { sender: from, startSlot } = frame;
    if (!this.isTraced(slot, node) && !this.isTraced(slot, from)) return;
    this.records.push({
      type: 'reception',
      slot,
      node,
      from,
      startSlot,
      isAck: this.isAnyAck(frame, ids),
      isBroadcast: frame.to === EVERYONE,
      outcome,
      signalDbm: signal > 0 ? this.plan.packet.levels.meter.referenceDbm + toDecibels(signal) : null,
      messages: ids.map(nameOfMessage),
    });
  }

  /** A trace shows the acknowledgements that a stack sends raw too, though they count as broadcasts. */
  private isAnyAck(frame: AirFrame, ids: MessageId[]): boolean {
    return frame.isAck || (ids.length === 0 && (this.radio.framing.isAck?.(frame.bytes) ?? false));
  }
}
