/** Just enough of WebAssembly's binary format to take a valid module's sections apart and put them together. */

export const SECTION = { memory: 5, global: 6, export: 7, code: 10 };

export interface Section {
  id: number;
  content: Uint8Array;
}

const PREAMBLE_BYTES = 8;

export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

/** Of a value that is not negative. */
export function signed(value: number): number[] {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...signed(value >>> 7)];
}

export function readUnsigned(bytes: Uint8Array, start: number): { value: number; end: number } {
  let value = 0;
  for (let end = start, weight = 1; ; weight *= 0x80) {
    const byte = bytes[end++];
    value += (byte & 0x7f) * weight;
    if (byte < 0x80) return { value, end };
  }
}

export function sized(content: Uint8Array): Uint8Array {
  return Buffer.concat([Uint8Array.from(unsigned(content.length)), content]);
}

export function vector(items: readonly Uint8Array[]): Uint8Array {
  return Buffer.concat([Uint8Array.from(unsigned(items.length)), ...items]);
}

export function extendVector(content: Uint8Array, items: readonly Uint8Array[]): Uint8Array {
  const { value: count, end } = readUnsigned(content, 0);
  return Buffer.concat([Uint8Array.from(unsigned(count + items.length)), content.subarray(end), ...items]);
}

export function splitSections(module: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (let at = PREAMBLE_BYTES; at < module.length; ) {
    const { value: size, end } = readUnsigned(module, at + 1);
    sections.push({ id: module[at], content: module.subarray(end, end + size) });
    at = end + size;
  }
  return sections;
}

export function joinSections(original: Uint8Array, sections: readonly Section[]): Uint8Array<ArrayBuffer> {
  const parts = sections.flatMap(({ id, content }) => [Uint8Array.of(id), sized(content)]);
  return new Uint8Array(Buffer.concat([original.subarray(0, PREAMBLE_BYTES), ...parts]));
}
