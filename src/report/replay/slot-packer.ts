import { compressList } from './pack.js';

/** Before compression. Large enough to compress well, and small enough to fill the budget closely. */
const CHUNK_CHARACTERS = 200_000;
/** The browser holds every row unpacked, however well they compress. */
const UNPACKED_PER_PACKED = 8;

export interface PackedSlots {
  firstSlot: number;
  lastSlot: number;
  chunks: string[];
  /** Whether the budget ended it early. */
  isFull: boolean;
}

/** Packs the rows of whole slots until the budget is spent, and always one chunk. */
export class SlotPacker {
  private readonly packed: PackedSlots = { firstSlot: -1, lastSlot: -1, chunks: [], isFull: false };
  private pending = { rows: [] as string[], characters: 0, lastSlot: -1 };
  private spentBytes = 0;

  constructor(private readonly maxBytes: number) {}

  /** False once it is full. Slots must not fall. */
  add(slot: number, row: unknown): boolean {
    const { packed } = this;
    if (slot > this.pending.lastSlot && this.pending.characters >= CHUNK_CHARACTERS) this.commit();
    if (packed.isFull) return false;
    if (packed.firstSlot < 0) packed.firstSlot = slot;
    const text = JSON.stringify(row);
    this.pending.rows.push(text);
    this.pending.characters += text.length;
    this.pending.lastSlot = slot;
    return true;
  }

  /** Undefined if it was given no row. */
  finish(): PackedSlots | undefined {
    this.commit();
    return this.packed.chunks.length > 0 ? this.packed : undefined;
  }

  private commit(): void {
    const { packed, pending } = this;
    if (pending.rows.length === 0) return;
    const chunk = compressList(pending.rows);
    this.pending = { rows: [], characters: 0, lastSlot: -1 };
    this.spentBytes += Math.max(chunk.length, pending.characters / UNPACKED_PER_PACKED);
    packed.isFull = this.spentBytes > this.maxBytes && packed.chunks.length > 0;
    if (packed.isFull) return;
    packed.chunks.push(chunk);
    packed.lastSlot = pending.lastSlot;
  }
}
