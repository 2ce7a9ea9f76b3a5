/** Firmware as a program, one process a node: wanet's side of docs/process-protocols.md. */

import { constants } from 'node:os';
import { messageOf } from '../../errors.js';
import { IS_AN_AGENT } from '../code/host.js';
import { EndedError, FramePipe, TimeoutError } from '../process/frame-pipe.js';
import { nativeFrames } from '../process/native-call-stack.js';
import { Pipes } from '../process/pipes.js';
import type { PreparedProcess } from '../process/prepare-process.js';
import { formatFrames } from '../wasm/call-stack.js';
import { underDebugger } from './debugger.js';
import {
  type Arguments,
  ENTRIES,
  type Entry,
  type Invocation,
  type SpinTiming,
  STACK_ABI_VERSION,
  toWord,
  wrongStackVersion,
} from './firmware-abi.js';
import { FIRMWARE_SERVICES } from './firmware-services.js';
import { FLAG_SPIN_CURE, Microcontroller } from './microcontroller.js';
import { LIMITS_A_SECOND, PaceLimit } from './pace-limit.js';
import { PAUSED, type Processor } from './processor.js';
import type { StackHost } from './stack-host.js';

export interface PreparedProcessStack extends PreparedProcess, SpinTiming {
  isDebugged: boolean;
}

const ENTRY_WORDS = 6;
const MAX_PAYLOAD_BYTES = 65536;
const GREETINGS = { WSTK: [8, 8], WNET: [4, 8] };
const ANSWERS = { DONE: [4, 4], CALL: [4, MAX_PAYLOAD_BYTES], TRAP: [8, MAX_PAYLOAD_BYTES] };
const CALL_STACK_TIMEOUT_MS = 2000;
const NO_BYTES: Uint8Array = new Uint8Array(0);

export async function openProcessStack(prepared: PreparedProcessStack): Promise<StackHost> {
  const pipes = await Pipes.open();
  const { name, command, isDebugged, timeoutSeconds } = prepared;
  return {
    name,
    create(node) {
      const pipe = isDebugged
        ? new FramePipe(pipes, underDebugger(command), Number.POSITIVE_INFINITY)
        : new FramePipe(pipes, command, timeoutSeconds);
      const mcu = new Microcontroller(node, prepared);
      return mcu.runOn(new ProgramProcessor(pipe, mcu));
    },
    close: () => pipes.close(),
  };
}

class ProgramProcessor implements Processor {
  readonly #entryBits: number;
  /** The calls that have no answer yet: main's, and above it the hooks'. */
  readonly #paused: Buffer[] = [];
  readonly #pace: PaceLimit;

  constructor(
    private readonly pipe: FramePipe,
    private readonly mcu: Microcontroller,
  ) {
    this.#pace = new PaceLimit(LIMITS_A_SECOND * pipe.timeoutSeconds);
    try {
      const { type, payload } = pipe.receive(GREETINGS, pipe.deadlineMs());
      if (type === 'WNET') throw new Error(IS_AN_AGENT);
      const version = payload.readUInt32LE(0);
      if (version !== STACK_ABI_VERSION) throw new Error(wrongStackVersion(version));
      this.#entryBits = payload.readUInt32LE(4);
    } catch (error) {
      pipe.stop(false);
      throw error;
    }
  }

  has(entry: Entry): boolean {
    return (this.#entryBits & (1 << ENTRIES.indexOf(entry))) !== 0;
  }

  start({ entry, words, bytes = NO_BYTES }: Invocation): number | typeof PAUSED {
    const padded = new Int32Array(ENTRY_WORDS);
    padded.set(words);
    this.#send('ENTR', ENTRIES.indexOf(entry), padded, bytes);
    return this.#follow();
  }

  resume(): number | typeof PAUSED {
    return this.#answer(this.#paused.pop() as Buffer, 'RESM') ? this.#follow() : PAUSED;
  }

  stop(): void {
    this.pipe.stop(true);
  }

  #follow(): number | typeof PAUSED {
    const startMs = performance.now();
    const result = this.#serveUntilPausedOrDone(startMs + 1000 * this.#pace.roomAt(this.mcu.node.nowUs()));
    this.#pace.spend((performance.now() - startMs) / 1000);
    return result;
  }

  #receive(callDeadlineMs: number, paceDeadlineMs: number): ReturnType<FramePipe['receive']> {
    const deadlineMs = Math.min(callDeadlineMs, paceDeadlineMs);
    try {
      if (performance.now() > deadlineMs) throw this.pipe.timeout();
      return this.pipe.receive(ANSWERS, deadlineMs);
    } catch (error) {
      if (!(error instanceof TimeoutError) || deadlineMs === callDeadlineMs) throw error;
      throw new Error(
        `the process took over ${this.#pace.mostInSecond} s for one emulated second. If it must, raise routing.agentTimeoutSeconds`,
      );
    }
  }

  #serveUntilPausedOrDone(paceDeadlineMs: number): number | typeof PAUSED {
    const deadlineMs = this.pipe.deadlineMs();
    for (;;) {
      const { type, payload } = this.#withCallStack(() => this.#receive(deadlineMs, paceDeadlineMs));
      if (type === 'DONE') return payload.readInt32LE(0);
      if (type === 'TRAP') throw new Error(`the process got ${signalIn(payload)}${callStackIn(payload)}`);
      if (!this.#answer(payload, 'ANSW')) return PAUSED;
    }
  }

  /** False if the call must wait. */
  #answer(call: Buffer, type: string): boolean {
    const args = new FrameArguments(call);
    const result = this.#withCallStack(() => {
      const name = args.text();
      if (name === 'wanet_write') return this.mcu.node.writeSerial(args.bytes());
      if (!Object.hasOwn(FIRMWARE_SERVICES, name))
        throw new Error(`the process called the unknown ${JSON.stringify(name)}`);
      return this.mcu.serve(FIRMWARE_SERVICES[name], args);
    });
    if (result === PAUSED) this.#paused.push(call);
    else this.#send(type, typeof result === 'number' ? result : 0, args.written);
    return result !== PAUSED;
  }

  #send(type: string, first: number, ...rest: ArrayBufferView[]): void {
    const { node } = this.mcu;
    const radio = [toWord(node.channelDbm()), Number(node.isChannelBusy()), Number(node.isReceiving())];
    this.pipe.send(type, BigUint64Array.of(BigInt(node.nowUs())), Int32Array.of(...radio, first), ...rest);
  }

  #withCallStack<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const cure = error instanceof TimeoutError ? `\n${FLAG_SPIN_CURE}` : '';
      throw new Error(messageOf(error) + (error instanceof EndedError ? '' : this.#askForCallStack()) + cure);
    }
  }

  #askForCallStack(): string {
    this.pipe.signal('SIGQUIT');
    const deadlineMs = performance.now() + CALL_STACK_TIMEOUT_MS;
    try {
      while (performance.now() < deadlineMs) {
        const { type, payload } = this.pipe.receive(ANSWERS, deadlineMs);
        if (type === 'TRAP') return callStackIn(payload);
      }
    } catch {
      // The failure is reported without it.
    }
    return '';
  }
}

/** The arguments in a frame, where texts and bytes follow their length. */
class FrameArguments implements Arguments {
  written = NO_BYTES;
  #at = 0;

  constructor(private readonly payload: Buffer) {}

  get isDone(): boolean {
    return this.#at === this.payload.length;
  }

  int = (): number => this.#take(4).readInt32LE();
  long = (): bigint => this.#take(8).readBigUInt64LE();
  time = (): number => Number(this.long());
  double = (): number => this.#take(8).readDoubleLE();
  text = (): string => this.bytes().toString();
  bytes = (): Buffer => this.#take(this.int() >>> 0);

  struct(length: number): Buffer | undefined {
    const bytes = this.bytes();
    if (bytes.length === 0) return undefined;
    if (bytes.length !== length) throw new Error(`the process sent ${bytes.length} bytes for a struct of ${length}`);
    return bytes;
  }

  output(): (bytes: Uint8Array) => void {
    return (bytes) => {
      this.written = bytes;
    };
  }

  #take(length: number): Buffer {
    this.#at += length;
    if (this.#at > this.payload.length) throw new Error('the process sent a frame that ends too soon');
    return this.payload.subarray(this.#at - length, this.#at);
  }
}

function signalIn(trap: Buffer): string {
  const number = trap.readInt32LE(0);
  return Object.entries(constants.signals).find(([, value]) => value === number)?.[0] ?? `signal ${number}`;
}

function callStackIn(trap: Buffer): string {
  const args = new FrameArguments(trap.subarray(4));
  const program = args.text();
  const addresses: bigint[] = [];
  while (!args.isDone) addresses.push(args.long());
  return formatFrames(nativeFrames(program, addresses));
}
