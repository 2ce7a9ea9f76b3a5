import type { View } from '../../contracts/agent/agent.js';
import type { Verdict } from '../../contracts/agent/verdict.js';
import { FRAME, NO_TRANSFER, NOBODY } from '../../contracts/batches/frames.js';
import type { Message } from '../../contracts/batches/message.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { wrapOffset } from '../../math/plane.js';
import type { Plan } from '../../scenario/plan/plan.js';
import type { World } from '../../truth/world/world.js';
import {
  type DecisionRecord,
  type MessageRecord,
  nameOfMessage,
  type TraceFilter,
  type TraceRecord,
  traceScope,
} from './records.js';

/** Makes one shard's trace records. */
export class Tracer {
  private records: TraceRecord[] = [];
  private readonly wasDown: Uint8Array;
  private readonly wants: (slot: number, node: number) => boolean;

  constructor(
    filter: TraceFilter,
    private readonly plan: Plan,
    private readonly world: World,
  ) {
    this.wants = traceScope(filter, plan.site.ids);
    this.wasDown = new Uint8Array(plan.site.ids.length);
  }

  /** Notes the nodes that have crashed or restarted. One that is down as the trace begins is noted then. */
  notePower(slot: number, nodes: readonly number[]): void {
    const { isDown } = this.world;
    for (const node of nodes) {
      if (isDown[node] === this.wasDown[node] || !this.wants(slot, node)) continue;
      this.wasDown[node] = isDown[node];
      this.records.push({ type: 'state', slot, node, state: isDown[node] ? 'off' : 'on' });
    }
  }

  decided(node: number, view: View, decision: Verdict | undefined, router: SupervisedRouter): void {
    if (!this.wants(view.slot, node)) return;
    const copy = (column: Float64Array | Int32Array): number[] => [...column.subarray(0, view.count)];
    const belief = {
      x: view.x,
      y: view.y,
      address: copy(view.address),
      dx: copy(view.dx),
      dy: copy(view.dy),
      gain: copy(view.gain),
      correlation: copy(view.correlation),
      ageSlots: copy(view.ageSlots),
      load: copy(view.load),
    };
    const scores = router.explain(view)?.map((score) => (Number.isFinite(score) ? score : null)) ?? null;
    const truth = this.truthAround(node, belief.address, view.slot);
    this.records.push({
      type: 'decision',
      slot: view.slot,
      node,
      relay: decision?.relay ?? null,
      ...(decision?.agentRelay !== undefined && { agentRelay: decision.agentRelay }),
      ...(decision?.routed && { routed: decision.routed }),
      belief,
      scores,
      truth,
    });
  }

  transmitted(slot: number, frames: Float64Array, frame: number, sinr: number, rate: number): void {
    const [node, relay] = [frames[frame + FRAME.sender], frames[frame + FRAME.relay]];
    if (!this.wants(slot, node)) return;
    const hasMessage = frames[frame + FRAME.transfer] !== NO_TRANSFER;
    this.records.push({
      type: 'transmission',
      slot,
      node,
      relay: relay === NOBODY ? null : relay,
      message: hasMessage
        ? nameOfMessage({ stream: frames[frame + FRAME.stream], sequence: frames[frame + FRAME.sequence] })
        : null,
      sinr: Number.isNaN(sinr) ? null : sinr,
      rate,
    });
  }

  noteMessage(
    slot: number,
    event: MessageRecord['event'],
    node: number,
    { stream, sequence, destination, bornSlot, hops }: Message,
    details: Pick<MessageRecord, 'from' | 'cause'> = {},
  ): void {
    if (!this.wants(slot, node) && !this.wants(slot, details.from ?? node)) return;
    const source = this.plan.flows[stream]?.source ?? stream;
    const message = nameOfMessage({ stream, sequence });
    this.records.push({ type: 'message', slot, event, node, ...details, message, source, destination, bornSlot, hops });
  }

  takeRecords(): TraceRecord[] {
    const { records } = this;
    this.records = [];
    return records;
  }

  private truthAround(node: number, believed: number[], slot: number): DecisionRecord['truth'] {
    const { x, y, period, fading, isDown } = this.world;
    const zone = this.world.zoneOf(node).filter((other) => !isDown[other]);
    const address = [...new Set([...believed, ...zone])];
    return {
      x: x[node],
      y: y[node],
      address,
      dx: address.map((other) => wrapOffset(x[other] - x[node], period)),
      dy: address.map((other) => wrapOffset(y[other] - y[node], period)),
      gain: address.map((other) => fading.gainOf(node, other, slot)),
      inZone: address.map((other) => zone.includes(other)),
    };
  }
}
