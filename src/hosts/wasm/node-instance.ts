import { MAX_TEXT_BYTES } from '../code/host.js';
import { LineBuffer } from '../code/line-buffer.js';
import { FUEL_EXPORT } from './meter.js';

export const PAGE_BYTES = 65536;

/** What a call to an import costs, in instructions. */
export const IMPORT_INSTRUCTIONS = 100;

/** wasi-libc's function that writes out what its streams hold, and enough fuel for that. */
export const FLUSH_EXPORT = '__stdio_exit';
const FLUSH_INSTRUCTIONS = 1e6;

/** All that the C library can reach of its node. */
export interface Surroundings {
  log(line: string): void;
  nowUs(): number;
  /** Uniform from 0 to 1, from the node's own stream. */
  random(): number;
}

export type Exported = (...args: number[]) => number;

/** One node's instance of a metered module, and so its own statics. It knows no ABI. */
export class NodeInstance {
  readonly fuel: WebAssembly.Global;
  readonly memory: WebAssembly.Memory;
  readonly exports: Record<string, Exported>;
  readonly #output = new LineBuffer((line) => this.surroundings.log(line));

  constructor(
    { exports }: WebAssembly.Instance,
    readonly surroundings: Surroundings,
  ) {
    this.exports = exports as Record<string, Exported>;
    this.memory = exports.memory as WebAssembly.Memory;
    this.fuel = exports[FUEL_EXPORT] as WebAssembly.Global;
  }

  /** Runs the C library's set-up and the static constructors. */
  construct(): number {
    return (this.exports._initialize ?? this.exports.__wasm_call_ctors)?.();
  }

  /** Takes instructions from the fuel, for work that the host does. It stops the code if none is left. */
  charge(instructions: number): void {
    const left = this.fuel.value - instructions;
    this.fuel.value = Math.max(left, -1);
    if (left < 0) throw new Error('out of fuel');
  }

  /** A view, which is good until the memory grows. */
  bytesAt(pointer: number, length: number): Buffer {
    const { buffer } = this.memory;
    if ((pointer >>> 0) + (length >>> 0) > buffer.byteLength) {
      throw new Error(`it passed wanet ${length >>> 0} bytes outside its memory`);
    }
    return Buffer.from(buffer, pointer >>> 0, length >>> 0);
  }

  textAt(pointer: number): string {
    const bytes = Buffer.from(this.memory.buffer).subarray(pointer >>> 0, (pointer >>> 0) + MAX_TEXT_BYTES);
    if (bytes.length === 0) throw new Error('it passed wanet a text outside its memory');
    const end = bytes.indexOf(0);
    return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
  }

  write(bytes: Uint8Array): void {
    this.#output.write(bytes, () => this.charge(IMPORT_INSTRUCTIONS));
  }

  /** Of standard input; negative at its end. */
  readByte(): number {
    return -1;
  }

  /** Logs a line that was begun, as the code stops for good. */
  flush(): void {
    const fuel = this.fuel.value;
    this.fuel.value = FLUSH_INSTRUCTIONS;
    try {
      this.exports[FLUSH_EXPORT]?.();
    } catch {
      // A trap may have left the C library broken.
    }
    this.fuel.value = fuel;
    this.#output.flush();
  }
}
