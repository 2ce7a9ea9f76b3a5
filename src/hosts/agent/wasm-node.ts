import type { AgentContext } from '../../contracts/agent/agent.js';
import { NodeInstance, PAGE_BYTES } from '../wasm/node-instance.js';
import type { Import } from '../wasm/wasi.js';
import { type Hook, MAX_WORDS, networkWords, VIEW_HEAD_WORDS } from './abi.js';
import { optionWord, randomWord } from './services.js';

/**
 * wanet's pages follow the module's own. They hold the network, then a wanet_view: its two pointers overlap the
 * first argument word, so that the rest of the struct is the arguments as they are written.
 */
const VIEW_WORD = 15;
const ARGUMENTS_WORD = VIEW_WORD + 1;
export const ARGUMENT_PAGES = Math.ceil((4 * (ARGUMENTS_WORD + MAX_WORDS)) / PAGE_BYTES);

/** One node's instance, on the ABI of wanet.h. */
export class WasmNode extends NodeInstance {
  readonly #base: number;
  #words: Int32Array;
  /** The latest that a hook was told of, which the C library's clock shows. */
  #slot = 0;

  constructor(
    instance: WebAssembly.Instance,
    pages: number,
    readonly context: AgentContext,
  ) {
    const nowUs = (): number => this.#slot * context.network.slotSeconds * 1e6;
    super(instance, { log: context.log, random: context.random, nowUs });
    this.#base = pages * PAGE_BYTES;
    const words = new Int32Array(this.memory.buffer, this.#base);
    words.set(networkWords(context.network));
    words[VIEW_WORD] = this.#base;
    this.#words = words.subarray(ARGUMENTS_WORD);
  }

  argumentWords(): Int32Array {
    // Growing the memory empties every array over it.
    if (this.#words.length === 0) this.#words = new Int32Array(this.memory.buffer, this.#base + 4 * ARGUMENTS_WORD);
    return this.#words;
  }

  grownBytes(): number {
    return this.memory.buffer.byteLength - this.#base - ARGUMENT_PAGES * PAGE_BYTES;
  }

  invoke(hook: Hook, slot = 0): number {
    const exports = this.exports;
    const words = this.argumentWords();
    const [first, pointer] = [words[0], this.#base + 4 * ARGUMENTS_WORD];
    this.#slot = Math.max(this.#slot, slot);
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
      case 'on_reading':
        return exports.wanet_on_reading(pointer);
      case 'on_outcome':
        return exports.wanet_on_outcome(pointer);
      case 'fill_beacon':
        return exports.wanet_fill_beacon(pointer);
    }
  }
}

/** What wanet.h lets a WebAssembly agent call. */
export const AGENT_SERVICES: Record<string, Import<WasmNode>> = {
  wanet_random: ({ context }) => randomWord(context),
  wanet_option: (node, name, scale, fallback) => optionWord(node.context, node.textAt(name), scale, fallback),
  wanet_log: (node, text) => node.context.log(node.textAt(text)),
  wanet_log_value: (node, label, value) => node.context.log(`${node.textAt(label)} ${value}`),
};
