import type { NodeInstance } from '../wasm/node-instance.js';
import type { Arguments } from './firmware-abi.js';

/** As in agents/c/libc/sanitizer.c: the byte at address / 8 tells how many of 8 bytes may be used. */
const GRANULE_BYTES = 8;
const OUTSIDE_ARGUMENT = 0xf7;
const FIRST_GOOD_ADDRESS = 0x10000;

/** A copy costs what the firmware's own would. */
const BYTES_PER_INSTRUCTION = 4;

/** The arguments of an import, with pointers into the node's memory. */
export class WasmArguments implements Arguments {
  #next = 0;

  constructor(
    private readonly instance: NodeInstance,
    private readonly isSanitized: boolean,
    private readonly values: readonly (number | bigint)[],
  ) {}

  int(): number {
    return Number(this.values[this.#next++]) | 0;
  }

  time(): number {
    return Number(BigInt.asUintN(64, BigInt(this.values[this.#next++])));
  }

  double(): number {
    return Number(this.values[this.#next++]);
  }

  text(): string {
    const pointer = this.int();
    this.#memoryAt(pointer, 1);
    return this.instance.textAt(pointer);
  }

  bytes(): Uint8Array {
    return this.#memoryAt(this.int(), this.int());
  }

  struct(length: number): Uint8Array | undefined {
    const pointer = this.int();
    return pointer === 0 ? undefined : this.#memoryAt(pointer, length);
  }

  output(): (bytes: Uint8Array) => void {
    const pointer = this.int();
    return (bytes) => this.#memoryAt(pointer, bytes.length).set(bytes);
  }

  #memoryAt(pointer: number, length: number): Uint8Array {
    const bytes = this.instance.bytesAt(pointer, length);
    if (length === 0) return bytes;
    if (pointer === 0) throw new Error('it passed wanet a null pointer');
    if (this.isSanitized && !isAllowed(this.instance, pointer, length))
      throw new Error(`the sanitizer found that it passed wanet ${length} bytes, which its buffer does not have`);
    this.instance.charge(Math.floor(length / BYTES_PER_INSTRUCTION));
    return bytes;
  }
}

function isAllowed({ memory }: NodeInstance, pointer: number, length: number): boolean {
  const shadow = new Int8Array(memory.buffer);
  const end = pointer + length;
  for (let at = pointer & -GRANULE_BYTES; at < end; at += GRANULE_BYTES) {
    const goodBytes = shadow[at / GRANULE_BYTES];
    if (goodBytes < 0 || (goodBytes > 0 && end > at + goodBytes)) return false;
  }
  return pointer >= FIRST_GOOD_ADDRESS;
}

/** Tells a sanitizing build that only the first `length` bytes of an area may be used. */
export function allowOnly({ memory }: NodeInstance, start: number, length: number, areaBytes: number): void {
  const shadow = new Uint8Array(memory.buffer, start / GRANULE_BYTES, areaBytes / GRANULE_BYTES);
  const whole = Math.floor(length / GRANULE_BYTES);
  shadow.fill(OUTSIDE_ARGUMENT).fill(0, 0, whole);
  if (length % GRANULE_BYTES) shadow[whole] = length % GRANULE_BYTES;
}
