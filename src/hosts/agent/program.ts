import type { AgentContext } from '../../contracts/agent/agent.js';
import { InputError } from '../../errors.js';
import { IS_A_STACK, MAX_TEXT_BYTES } from '../code/host.js';
import { FramePipe } from '../process/frame-pipe.js';
import type { Pipes } from '../process/pipes.js';
import type { PreparedProcess } from '../process/prepare-process.js';
import { ABI_VERSION, HOOKS, type Hook, wrongVersion } from './abi.js';
import { optionWord, randomWord } from './services.js';

const GREETING = { WNET: [4, MAX_TEXT_BYTES], WSTK: [8, 8] };
const ANSWERS = { DONE: [12, 12], RAND: [0, 0], OPTN: [8, 8 + MAX_TEXT_BYTES], TEXT: [0, MAX_TEXT_BYTES] };

/** One running program, and wanet's side of docs/process-protocols.md. */
export class Program {
  readonly hooks: Hook[];
  readonly #pipe: FramePipe;
  #calls = 0;

  constructor(pipes: Pipes, prepared: PreparedProcess) {
    this.#pipe = new FramePipe(pipes, prepared.command, prepared.timeoutSeconds);
    try {
      const { type, payload } = this.#pipe.receive(GREETING, this.#pipe.deadlineMs());
      if (type === 'WSTK') throw new InputError(`agent ${prepared.name}: ${IS_A_STACK}`);
      const version = payload.readUInt32LE(0);
      if (version !== ABI_VERSION) throw new InputError(`agent ${prepared.name}: ${wrongVersion(version)}`);
      if (payload.length !== 8) throw new Error(`its greeting has ${payload.length} bytes instead of 8`);
      const mask = payload.readUInt32LE(4);
      this.hooks = HOOKS.filter((hook, bit) => Boolean(mask & (1 << bit)) !== (hook === 'choose'));
      if (!this.hooks.includes('choose') && !this.hooks.includes('route'))
        throw new InputError(`agent ${prepared.name}: it has neither wanet_choose nor wanet_route`);
    } catch (error) {
      this.stop(false);
      throw error;
    }
  }

  /** Sends the first `wordCount` words, serves the program until it is done, and leaves its two result words. */
  call(type: string, context: AgentContext, words: Int32Array, wordCount: number): void {
    const call = ++this.#calls | 0;
    const deadlineMs = this.#pipe.deadlineMs();
    this.#send(type, [call, context.address], words.subarray(0, wordCount));
    for (;;) {
      const { type: asked, payload } = this.#pipe.receive(ANSWERS, deadlineMs);
      if (asked === 'DONE') {
        const answered = payload.readInt32LE(0);
        if (answered !== call) throw new Error(`the process answered call ${answered} during call ${call}`);
        words[0] = payload.readInt32LE(4);
        words[1] = payload.readInt32LE(8);
        return;
      }
      if (performance.now() > deadlineMs) throw this.#pipe.timeout();
      if (asked === 'TEXT') context.log(payload.toString());
      else if (asked === 'RAND') this.#send('WORD', [randomWord(context)]);
      else {
        const name = payload.toString('utf8', 8);
        this.#send('WORD', [optionWord(context, name, payload.readInt32LE(0), payload.readInt32LE(4))]);
      }
    }
  }

  stop(politely: boolean): void {
    this.#pipe.stop(politely);
  }

  #send(type: string, head: readonly number[], body: Int32Array = new Int32Array()): void {
    this.#pipe.send(type, Int32Array.from(head), body);
  }
}
