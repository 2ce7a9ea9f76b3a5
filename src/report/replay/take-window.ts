import type { Trace } from '../../measure/trace/read-trace.js';
import type { Power } from './data.js';
import { packDecision, packTransmission } from './pack.js';
import { type PackedSlots, SlotPacker } from './slot-packer.js';

export interface WindowRequest {
  fromSlot: number;
  untilSlot: number;
  /** 1 for each node whose decisions and transmissions are kept. */
  isKept: Uint8Array;
  /** The length that positions are rounded against. */
  scale: number;
  maxBytes: number;
}

export interface Window extends PackedSlots {
  /** The messages sent in it, and the nodes that it names. */
  messages: Set<string>;
  nodes: Set<number>;
}

/** Packs whole slots until the budget is spent, and always one. Undefined if the trace has none of those asked for. */
export function takeWindow(trace: Trace, request: WindowRequest): Window | undefined {
  const { fromSlot, untilSlot, isKept, scale, maxBytes } = request;
  const packer = new SlotPacker(maxBytes);
  const [firstSentSlots, nodes] = [new Map<string, number>(), new Set<number>()];
  /** They wait for the next row, as a window runs from one decision or transmission to another. */
  let switches: Power[] = [];
  for (const record of trace.records()) {
    const { slot, node } = record;
    if (slot >= untilSlot) break;
    if (record.type === 'state' && isKept[node]) switches.push(['power', slot, node, record.state !== 'off']);
    if (record.type !== 'decision' && record.type !== 'transmission') continue;
    if (slot < fromSlot || !isKept[node]) continue;
    for (const row of switches) packer.add(slot, row);
    switches = [];
    if (!packer.add(slot, record.type === 'decision' ? packDecision(record, scale) : packTransmission(record))) break;
    if (record.relay !== null) nodes.add(record.relay);
    if (record.type === 'decision') for (const address of record.truth.address) nodes.add(address);
    else if (record.message !== null && !firstSentSlots.has(record.message)) firstSentSlots.set(record.message, slot);
  }
  const packed = packer.finish();
  if (!packed) return undefined;
  const messages = [...firstSentSlots].flatMap(([message, slot]) => (slot <= packed.lastSlot ? message : []));
  return { ...packed, messages: new Set(messages), nodes };
}
