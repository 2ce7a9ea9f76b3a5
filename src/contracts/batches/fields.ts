/** A packet radio's batch is one flat msgpack array, whose fields are read in the order in which they were written. */

import { Packr, RESET_BUFFER_MODE, REUSE_BUFFER_MODE } from 'msgpackr';

type Field = number | boolean | Uint8Array;

/** A batch may be a span of msgpackr's own buffer. Most batches are so short that a view of each would cost more than its fields. */
export type PackedFields = Uint8Array & { start?: number; end?: number };

const packr = new Packr({ useRecords: false, copyBuffers: true });

export class FieldReader {
  private readonly fields: Field[];
  private position = 0;

  constructor(batch: PackedFields) {
    this.fields = packr.unpack(batch, { start: batch.start, end: batch.end });
  }

  get isAtEnd(): boolean {
    return this.position >= this.fields.length;
  }

  number(): number {
    return this.fields[this.position++] as number;
  }

  boolean(): boolean {
    return this.fields[this.position++] as boolean;
  }

  bytes(): Uint8Array {
    return this.fields[this.position++] as Uint8Array;
  }
}

export class FieldWriter {
  private fields: Field[] = [];

  number(value: number): this {
    this.fields.push(value);
    return this;
  }

  boolean(value: boolean): this {
    this.fields.push(value);
    return this;
  }

  bytes(value: Uint8Array): this {
    this.fields.push(value);
    return this;
  }

  /** Ends the batch. Undefined if it is empty. The bytes last until another batch is packed. */
  finish(): PackedFields | undefined {
    const { fields } = this;
    if (fields.length === 0) return undefined;
    this.fields = [];
    return packr.pack(fields, REUSE_BUFFER_MODE | RESET_BUFFER_MODE);
  }
}
