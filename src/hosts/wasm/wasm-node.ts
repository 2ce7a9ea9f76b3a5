import type { AgentContext } from '../../routing/contract.js';
import { type Hook, MAX_TEXT_BYTES, MAX_WORDS, networkWords, VIEW_HEAD_WORDS } from '../firmware/abi.js';
import type { Caller } from './imports.js';
import { FUEL_EXPORT } from './meter.js';

export const PAGE_BYTES = 65536;

/**
 * wanet's pages follow the module's own. They hold the network, then a wanet_view: its two pointers overlap the
 * first argument word, so that the rest of the struct is the arguments as they are written.
 */
const VIEW_WORD = 15;
const ARGUMENTS_WORD = VIEW_WORD + 1;
export const ARGUMENT_PAGES = Math.ceil((4 * (ARGUMENTS_WORD + MAX_WORDS)) / PAGE_BYTES);

type Exported = (a?: number, b?: number, c?: number) => number;

/** One node's instance, and so its own statics. */
export class WasmNode implements Caller {
  readonly fuel: WebAssembly.Global;
  readonly #exports: Record<string, Exported>;
  readonly #memory: WebAssembly.Memory;
  readonly #base: number;
  #words: Int32Array;

  constructor(
    { exports }: WebAssembly.Instance,
    pages: number,
    readonly context: AgentContext,
  ) {
    this.#exports = exports as Record<string, Exported>;
    this.#memory = exports.memory as WebAssembly.Memory;
    this.fuel = exports[FUEL_EXPORT] as WebAssembly.Global;
    this.#base = pages * PAGE_BYTES;
    const words = new Int32Array(this.#memory.buffer, this.#base);
    words.set(networkWords(context.network));
    words[VIEW_WORD] = this.#base;
    this.#words = words.subarray(ARGUMENTS_WORD);
  }

  argumentWords(): Int32Array {
    // Growing the memory empties every array over it.
    if (this.#words.length === 0) this.#words = new Int32Array(this.#memory.buffer, this.#base + 4 * ARGUMENTS_WORD);
    return this.#words;
  }

  grownBytes(): number {
    return this.#memory.buffer.byteLength - this.#base - ARGUMENT_PAGES * PAGE_BYTES;
  }

  textAt(pointer: number): string {
    const bytes = Buffer.from(this.#memory.buffer).subarray(pointer >>> 0, (pointer >>> 0) + MAX_TEXT_BYTES);
    if (bytes.length === 0) throw new Error('it passed wanet a text outside its memory');
    const end = bytes.indexOf(0);
    return bytes.toString('utf8', 0, end < 0 ? bytes.length : end);
  }

  invoke(hook: Hook | 'constructors'): number {
    const exports = this.#exports;
    const words = this.argumentWords();
    const [first, pointer] = [words[0], this.#base + 4 * ARGUMENTS_WORD];
    switch (hook) {
      case 'choose':
      case 'score':
        words[0] = pointer + 4 * VIEW_HEAD_WORDS;
        return hook === 'choose' ? exports.wanet_choose(pointer - 4) : exports.wanet_score(pointer - 4, first);
      case 'route':
        words[0] = pointer + 4 * VIEW_HEAD_WORDS;
        return exports.wanet_route(pointer - 4, pointer + 4 * first);
      case 'on_start':
        return exports.wanet_on_start(this.#base, this.context.address, first);
      case 'on_energy':
        return exports.wanet_on_energy(first);
      case 'on_beacon':
        return exports.wanet_on_beacon(pointer);
      case 'on_outcome':
        return exports.wanet_on_outcome(pointer);
      case 'fill_beacon':
        return exports.wanet_fill_beacon(pointer);
      case 'constructors':
        return (exports._initialize ?? exports.__wasm_call_ctors)?.();
    }
  }
}
