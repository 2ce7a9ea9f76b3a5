import { InputError } from '../../errors.js';
import type { AgentContext } from '../../routing/contract.js';
import {
  ABI_VERSION,
  type Hook,
  MAX_TEXT_BYTES,
  NO_CHOOSE_BIT,
  OPTIONAL_HOOKS,
  wrongVersion,
} from '../firmware/abi.js';
import { optionWord, randomWord } from '../firmware/services.js';
import type { Pipes } from './pipes.js';
import type { PreparedProcess } from './prepare-process.js';

const HEADER_BYTES = 8;

/** The frames that a program may send, with the least and most bytes in each. */
const GREETING = { WNET: [4, MAX_TEXT_BYTES] };
const ANSWERS = { DONE: [12, 12], RAND: [0, 0], OPTN: [8, 8 + MAX_TEXT_BYTES], TEXT: [0, MAX_TEXT_BYTES] };

/** One running program, and wanet's side of docs/agent-protocol.md. */
export class Program {
  readonly hooks: Hook[];
  readonly #id: number;
  #unread = Buffer.alloc(0);
  #calls = 0;

  constructor(
    private readonly pipes: Pipes,
    private readonly prepared: PreparedProcess,
  ) {
    this.#id = pipes.start(prepared.command);
    try {
      const { payload } = this.#receive(GREETING, this.#deadlineMs());
      const version = payload.readUInt32LE(0);
      if (version !== ABI_VERSION) throw new InputError(`agent ${prepared.name}: ${wrongVersion(version)}`);
      if (payload.length !== 8) throw new Error(`its greeting has ${payload.length} bytes instead of 8`);
      const mask = payload.readUInt32LE(4);
      this.hooks = OPTIONAL_HOOKS.filter((_, bit) => mask & (1 << bit));
      if (!(mask & (1 << NO_CHOOSE_BIT))) this.hooks.push('choose');
      else if (!this.hooks.includes('route'))
        throw new InputError(`agent ${prepared.name}: it has neither wanet_choose nor wanet_route`);
    } catch (error) {
      this.stop(false);
      throw error;
    }
  }

  /** Sends the first `wordCount` words, serves the program until it is done, and leaves its two result words. */
  call(type: string, context: AgentContext, words: Int32Array, wordCount: number): void {
    const call = ++this.#calls | 0;
    const deadlineMs = this.#deadlineMs();
    this.#send(type, [call, context.address], words.subarray(0, wordCount));
    for (;;) {
      const { type: asked, payload } = this.#receive(ANSWERS, deadlineMs);
      if (asked === 'DONE') {
        const answered = payload.readInt32LE(0);
        if (answered !== call) throw new Error(`the process answered call ${answered} during call ${call}`);
        words[0] = payload.readInt32LE(4);
        words[1] = payload.readInt32LE(8);
        return;
      }
      if (performance.now() > deadlineMs) throw this.#timeout();
      if (asked === 'TEXT') context.log(payload.toString());
      else if (asked === 'RAND') this.#send('WORD', [randomWord(context)]);
      else {
        const name = payload.toString('utf8', 8);
        this.#send('WORD', [optionWord(context, name, payload.readInt32LE(0), payload.readInt32LE(4))]);
      }
    }
  }

  stop(politely: boolean): void {
    this.pipes.stop(this.#id, politely);
  }

  #send(type: string, head: readonly number[], body: Int32Array = new Int32Array()): void {
    const frame = new Int32Array(2 + head.length + body.length);
    const bytes = Buffer.from(frame.buffer);
    bytes.write(type, 'latin1');
    frame[1] = frame.byteLength - HEADER_BYTES;
    frame.set(head, 2);
    frame.set(body, 2 + head.length);
    this.pipes.write(this.#id, bytes);
  }

  #receive(expected: Record<string, number[]>, deadlineMs: number): { type: string; payload: Buffer } {
    for (;;) {
      const unread = this.#unread;
      const type = unread.toString('latin1', 0, 4);
      if (!Object.keys(expected).some((known) => known.startsWith(type))) throw this.#babble();
      if (unread.length >= HEADER_BYTES) {
        const length = unread.readUInt32LE(4);
        const [least, most] = expected[type];
        if (length < least || length > most) throw new Error(`the process sent a ${type} frame of ${length} bytes`);
        if (unread.length >= HEADER_BYTES + length) {
          this.#unread = unread.subarray(HEADER_BYTES + length);
          return { type, payload: unread.subarray(HEADER_BYTES, HEADER_BYTES + length) };
        }
      }
      const event = this.pipes.next(this.#id, deadlineMs);
      if (!event) throw this.#timeout();
      if ('ended' in event) throw new Error(event.ended);
      this.#unread = Buffer.concat([unread, event.bytes]);
    }
  }

  #deadlineMs(): number {
    return performance.now() + 1000 * this.prepared.timeoutSeconds;
  }

  #timeout(): Error {
    return new Error(
      `the process gave no answer within ${this.prepared.timeoutSeconds} s. If it is slow, or under a debugger, raise routing.agentTimeoutSeconds`,
    );
  }

  #babble(): Error {
    const text = JSON.stringify(this.#unread.toString('latin1', 0, 60));
    return new Error(`the process wrote ${text} where a frame should start. Its own output belongs on standard error`);
  }
}
