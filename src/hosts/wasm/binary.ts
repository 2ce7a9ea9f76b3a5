/** Just enough of WebAssembly's binary format to take a module's sections apart and put them together. */

export const SECTION = { custom: 0, type: 1, table: 4, memory: 5, global: 6, export: 7, element: 9, code: 10, tag: 13 };

export interface Section {
  id: number;
  content: Uint8Array;
}

const PREAMBLE_BYTES = 8;

/** Reads bytes in order. It throws a RangeError at their end. */
export class ByteReader {
  constructor(
    readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  byte(): number {
    if (this.isDone) throw new RangeError('it ends too early');
    return this.bytes[this.at++];
  }

  take(length: number): Uint8Array {
    if (!(this.at + length <= this.bytes.length)) throw new RangeError('it ends too early');
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** LEB128, which may be padded. */
  unsigned(): number {
    for (let value = 0, weight = 1; ; weight *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
  }

  signed(): number {
    const start = this.at;
    const value = this.unsigned();
    return this.bytes[this.at - 1] & 0x40 ? value - 0x80 ** (this.at - start) : value;
  }

  littleEndian(length: number): number {
    return this.take(length).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** Bytes that follow their length. */
  sized(): Uint8Array {
    return this.take(this.unsigned());
  }

  /** Items that follow their count. `read` must take at least a byte. */
  vector<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.unsigned(); left > 0; left--) items.push(read());
    return items;
  }
}

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

/** Of a value that is not negative. */
export function signed(value: number): number[] {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...signed(value >>> 7)];
}

export function sized(content: Uint8Array): Uint8Array {
  return Buffer.concat([Uint8Array.from(unsigned(content.length)), content]);
}

export function vector(items: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat([Uint8Array.from(unsigned(items.length)), ...items]);
}

export function extendVector(content: Uint8Array, items: readonly Uint8Array[]): Uint8Array {
  const reader = new ByteReader(content);
  const count = reader.unsigned();
  return Buffer.concat([Uint8Array.from(unsigned(count + items.length)), content.subarray(reader.at), ...items]);
}

export function splitSections(module: Uint8Array): Section[] {
  const sections: Section[] = [];
  const reader = new ByteReader(module, PREAMBLE_BYTES);
  while (!reader.isDone) sections.push({ id: reader.byte(), content: reader.sized() });
  return sections;
}

export function joinSections(original: Uint8Array, sections: readonly Section[]): Uint8Array<ArrayBuffer> {
  const parts = sections.flatMap(({ id, content }) => [Uint8Array.of(id), sized(content)]);
  return new Uint8Array(Buffer.concat([original.subarray(0, PREAMBLE_BYTES), ...parts]));
}

/** Where the code section's content starts in the module. */
export function codeOffset(module: Uint8Array): number {
  const code = splitSections(module).find(({ id }) => id === SECTION.code);
  return code ? code.content.byteOffset - module.byteOffset : 0;
}

export function customSection(name: string, payload: Uint8Array): Section {
  return { id: SECTION.custom, content: Buffer.concat([sized(Buffer.from(name)), payload]) };
}

/** Undefined for a section that is not custom. */
export function nameOfSection({ id, content }: Section): string | undefined {
  return id === SECTION.custom ? Buffer.from(new ByteReader(content).sized()).toString() : undefined;
}

export function customPayload(sections: readonly Section[], name: string): Uint8Array | undefined {
  const content = sections.find((section) => nameOfSection(section) === name)?.content;
  if (!content) return undefined;
  const reader = new ByteReader(content);
  reader.sized();
  return content.subarray(reader.at);
}
