import { Packr, RESET_BUFFER_MODE, unpack } from 'msgpackr';
import { Rows } from './rows.js';

const packr = new Packr();

/** Named tables that travel together: a msgpack array with one binary per table, or nil for an empty one. */
export class Batch<Name extends string> {
  readonly tables: Record<Name, Rows>;
  private readonly inOrder: Rows[];

  constructor(widths: Record<Name, number>) {
    const entries = Object.entries<number>(widths).map(([name, width]) => [name, new Rows(width)]);
    this.tables = Object.fromEntries(entries);
    this.inOrder = Object.values(this.tables);
  }

  /** Encodes the tables and empties them. The bytes last until anything else is packed, which spares the allocator. */
  flush(): Uint8Array {
    const bytes = packr.pack(
      this.inOrder.map((rows) => (rows.end === 0 ? null : rows.bytes())),
      RESET_BUFFER_MODE,
    );
    this.clear();
    return bytes;
  }

  /** Replaces the tables by the rows of all these batches. */
  load(...batches: Uint8Array[]): Record<Name, Rows> {
    this.clear();
    for (const batch of batches) {
      const parts: (Uint8Array | null)[] = unpack(batch);
      for (let table = 0; table < parts.length; table++) {
        const bytes = parts[table];
        if (bytes) this.inOrder[table].appendBytes(bytes);
      }
    }
    return this.tables;
  }

  private clear(): void {
    for (const rows of this.inOrder) rows.clear();
  }
}
