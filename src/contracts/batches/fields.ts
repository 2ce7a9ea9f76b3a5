/**
 * A packet radio's batch is a series of plain msgpack values. It is mostly a dozen of them, for which a general encoder
 * spends longer on setting out than on the work. So the three kinds that occur are written and read here.
 */

const enum FORMAT {
  mostFixint = 0x7f,
  false = 0xc2,
  true = 0xc3,
  bin32 = 0xc6,
  float64 = 0xcb,
}
const FLOAT_BYTES = 8;
const LENGTH_BYTES = 4;
const PAGE_BYTES = 16_384;

/** The fields of one batch, to be read in the order in which they were written. */
export class FieldReader {
  constructor(
    private readonly page: Uint8Array,
    private position = 0,
    private readonly end = page.length,
    private readonly view = new DataView(page.buffer, page.byteOffset),
  ) {}

  get isAtEnd(): boolean {
    return this.position >= this.end;
  }

  /** All that is left, for another thread. */
  rest(): Uint8Array {
    return this.page.subarray(this.position, this.end);
  }

  number(): number {
    const format = this.page[this.position++];
    if (format <= FORMAT.mostFixint) return format;
    this.position += FLOAT_BYTES;
    return this.view.getFloat64(this.position - FLOAT_BYTES);
  }

  boolean(): boolean {
    return this.page[this.position++] === FORMAT.true;
  }

  /** A view, which shares its buffer with other fields. Users' code must get a copy. */
  bytes(): Uint8Array {
    const start = this.position + 1 + LENGTH_BYTES;
    this.position = start + this.view.getUint32(start - LENGTH_BYTES);
    return this.page.subarray(start, this.position);
  }
}

/** Writes one batch after another, and never over an earlier one. */
export class FieldWriter {
  private page = new Uint8Array(PAGE_BYTES);
  private view = new DataView(this.page.buffer);
  private start = 0;
  private end = 0;

  number(value: number): this {
    const at = this.room(1 + FLOAT_BYTES);
    if ((value & FORMAT.mostFixint) === value) {
      this.page[at] = value;
      this.end = at + 1;
    } else {
      this.page[at] = FORMAT.float64;
      this.view.setFloat64(at + 1, value);
      this.end = at + 1 + FLOAT_BYTES;
    }
    return this;
  }

  boolean(value: boolean): this {
    const at = this.room(1);
    this.page[at] = value ? FORMAT.true : FORMAT.false;
    this.end = at + 1;
    return this;
  }

  bytes(value: Uint8Array): this {
    const at = this.room(1 + LENGTH_BYTES + value.length);
    this.page[at] = FORMAT.bin32;
    this.view.setUint32(at + 1, value.length);
    this.page.set(value, at + 1 + LENGTH_BYTES);
    this.end = at + 1 + LENGTH_BYTES + value.length;
    return this;
  }

  /** Ends the batch. Undefined if it is empty. */
  finish(): FieldReader | undefined {
    const { start, end } = this;
    this.start = end;
    return start === end ? undefined : new FieldReader(this.page, start, end, this.view);
  }

  /** Returns where to write. */
  private room(byteCount: number): number {
    if (this.end + byteCount > this.page.length) this.turnPage(byteCount);
    return this.end;
  }

  private turnPage(byteCount: number): void {
    const begun = this.page.subarray(this.start, this.end);
    this.page = new Uint8Array(Math.max(PAGE_BYTES, 2 * (begun.length + byteCount)));
    this.page.set(begun);
    this.view = new DataView(this.page.buffer);
    this.start = 0;
    this.end = begun.length;
  }
}
