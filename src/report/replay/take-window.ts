import type { Trace } from '../../trace/read-trace.js';
import { compressList, packDecision, packTransmission } from './pack.js';

/** Before compression. Large enough to compress well, and small enough to fill the budget closely. */
const CHUNK_CHARACTERS = 200_000;
/** The browser holds every row unpacked, however well they compress. */
const UNPACKED_PER_PACKED = 8;

export interface WindowRequest {
  fromSlot: number;
  untilSlot: number;
  /** 1 for each node whose decisions and transmissions are kept. */
  isKept: Uint8Array;
  /** The length that positions are rounded against. */
  scale: number;
  maxBytes: number;
}

export interface Window {
  firstSlot: number;
  lastSlot: number;
  chunks: string[];
  /** Whether the budget ended it early. */
  isFull: boolean;
  /** The messages sent in it, and the nodes that it names. */
  messages: Set<string>;
  nodes: Set<number>;
}

/** Packs whole slots until the budget is spent, and always one. Undefined if the trace has none of those asked for. */
export function takeWindow(trace: Trace, request: WindowRequest): Window | undefined {
  const { fromSlot, untilSlot, isKept, scale, maxBytes } = request;
  const window: Window = {
    firstSlot: -1,
    lastSlot: -1,
    chunks: [],
    isFull: false,
    messages: new Set(),
    nodes: new Set(),
  };
  let pending = { rows: [] as string[], characters: 0, lastSlot: -1, messages: [] as string[] };
  let spentBytes = 0;

  function commit(): void {
    if (pending.rows.length === 0) return;
    const chunk = compressList(pending.rows);
    spentBytes += Math.max(chunk.length, pending.characters / UNPACKED_PER_PACKED);
    window.isFull = spentBytes > maxBytes && window.chunks.length > 0;
    if (window.isFull) return;
    window.chunks.push(chunk);
    window.lastSlot = pending.lastSlot;
    for (const message of pending.messages) window.messages.add(message);
    pending = { rows: [], characters: 0, lastSlot: -1, messages: [] };
  }

  for (const record of trace.records()) {
    if (record.slot >= untilSlot) break;
    if (record.type !== 'decision' && record.type !== 'transmission') continue;
    if (record.slot < fromSlot || !isKept[record.node]) continue;
    if (record.slot > pending.lastSlot && pending.characters >= CHUNK_CHARACTERS) commit();
    if (window.isFull) return window;
    if (window.firstSlot < 0) window.firstSlot = record.slot;
    const row = JSON.stringify(record.type === 'decision' ? packDecision(record, scale) : packTransmission(record));
    pending.rows.push(row);
    pending.characters += row.length;
    pending.lastSlot = record.slot;
    if (record.relay !== null) window.nodes.add(record.relay);
    if (record.type === 'decision') for (const address of record.truth.address) window.nodes.add(address);
    else if (record.message !== null) pending.messages.push(record.message);
  }
  commit();
  return window.chunks.length > 0 ? window : undefined;
}
