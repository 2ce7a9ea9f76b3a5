/** Firmware as WebAssembly. Binaryen's Asyncify pauses it: the calls unwind into a buffer, and later rewind from it. */

import { formatFrames, framesOf } from '../wasm/call-stack.js';
import { mapValues } from '../wasm/library-imports.js';
import type { MeteredModule } from '../wasm/meter-module.js';
import { type Exported, IMPORT_INSTRUCTIONS, NodeInstance, PAGE_BYTES } from '../wasm/node-instance.js';
import { Sandbox, type Shortcut } from '../wasm/sandbox.js';
import { type Entry, type Invocation, nameOf, READ_AGAIN, type SpinTiming } from './firmware-abi.js';
import { FIRMWARE_SERVICES, POLLED_SERVICES } from './firmware-services.js';
import { FLAG_SPIN_CURE, Microcontroller, type Service } from './microcontroller.js';
import { LIMITS_A_SECOND, PaceLimit } from './pace-limit.js';
import { PAUSED, type Processor } from './processor.js';
import { NO_BYTE } from './serial-buffer.js';
import { TRIAL } from './spin-steps.js';
import type { StackHost } from './stack-host.js';
import { allowOnly, WasmArguments } from './wasm-arguments.js';

export interface PreparedWasmStack extends MeteredModule, SpinTiming {
  kind: 'wasm';
  name: string;
  /** The export that each entry has. */
  entries: Partial<Record<Entry, string>>;
  dataBytes: number;
  clockHz: number | null;
}

/**
 * wanet's first page has a hook's area: a wanet_frame, its bytes, and the hook's calls while it is paused. The area of a
 * hook that interrupts it follows those. The second page has main's calls.
 */
export const STACK_PAGES = 2;
const [BYTES_OFFSET, BYTES_AREA] = [64, 4096];
const NO_ROOM = 'it waits at a depth of calls that wanet has no room for';
const BUFFER_HEAD_BYTES = 8;
const NEWLINE = 0x0a;

/** No microcontroller is faster, so a small budget does not lower the limit below this. */
const INSTRUCTIONS_A_SECOND = 1e9;

export function openWasmStack(prepared: PreparedWasmStack): StackHost {
  const sandbox = sandboxFor(prepared);
  return {
    name: prepared.name,
    create(node) {
      const mcu = new Microcontroller(node, prepared);
      return mcu.runOn(new WasmProcessor(sandbox, prepared, mcu));
    },
  };
}

export function sandboxFor(metered: MeteredModule): Sandbox<WasmProcessor> {
  const imports = mapValues(FIRMWARE_SERVICES, (service) => {
    const whilePaused = service === FIRMWARE_SERVICES.wanet_now_us ? 0n : 0;
    return (processor: WasmProcessor, a: number, b: number, c: number, d: number) =>
      processor.serve(service, [a, b, c, d]) ?? whilePaused;
  });
  return new Sandbox(metered, imports, TRIAL_SHORTCUTS);
}

const inTrials =
  ({ call, register = 0 }: Service): Shortcut<WasmProcessor> =>
  ({ mcu }) =>
    mcu.noteTrialRead(register) ? call?.(mcu, undefined as never) : undefined;

/** Trial passes are many, and never pause, so their calls go the short way. */
const TRIAL_SHORTCUTS: Record<string, Shortcut<WasmProcessor>> = {
  ...Object.fromEntries(POLLED_SERVICES.map((name) => [name, inTrials(FIRMWARE_SERVICES[name])])),
  wanet_trial: ({ mcu }, outcome) => (outcome === TRIAL.begins ? undefined : Number(mcu.noteTrial(outcome))),
};

interface Call {
  entry: Entry;
  /** Where a hook's area starts. */
  area: number;
  run(): number | undefined;
  /** Of the budget, at its last pause. */
  fuelLeft: number;
}

class WasmProcessor extends NodeInstance implements Processor {
  takeComputedUs?: () => number;
  readonly #base: number;
  /** main, and above it the hooks. */
  readonly #paused: Call[] = [];
  #call!: Call;
  #state: 'running' | 'unwinding' | 'rewinding' = 'running';
  /** The fuel up to which computing has been counted. Unwinding and rewinding are not the firmware's work. */
  #countedFuel = 0;
  readonly #pace: PaceLimit;

  constructor(
    private readonly sandbox: Sandbox<WasmProcessor>,
    private readonly prepared: PreparedWasmStack,
    readonly mcu: Microcontroller,
  ) {
    const { log, random } = mcu.node;
    const nowUs = (): number => Number(this.serve(FIRMWARE_SERVICES.wanet_now_us, []) ?? 0);
    super(sandbox.instantiate(), { log, random, nowUs });
    this.#base = prepared.pages * PAGE_BYTES;
    this.#pace = new PaceLimit(Math.max(INSTRUCTIONS_A_SECOND, LIMITS_A_SECOND * prepared.instructionBudget));
    const { clockHz } = prepared;
    if (clockHz !== null) this.takeComputedUs = () => (1e6 * this.#takeInstructions()) / clockHz;
  }

  has(entry: Entry): boolean {
    return this.prepared.entries[entry] !== undefined;
  }

  start(invocation: Invocation): number | typeof PAUSED {
    const { entry } = invocation;
    const exported: Exported = this.exports[this.prepared.entries[entry] as string];
    const area = entry === 'held' ? this.#base : this.#freeArea();
    const [a = 0, b = 0, c = 0] = this.#pass(invocation, area);
    return this.#run({ entry, area, run: () => exported(a, b, c), fuelLeft: this.prepared.instructionBudget });
  }

  resume(hasWaited: boolean): number | typeof PAUSED {
    const call = this.#paused.pop() as Call;
    if (hasWaited) call.fuelLeft = this.prepared.instructionBudget;
    this.#state = 'rewinding';
    return this.#run(call);
  }

  override write(bytes: Uint8Array): void {
    this.charge(IMPORT_INSTRUCTIONS * bytes.filter((byte) => byte === NEWLINE).length);
    this.mcu.node.writeSerial(bytes);
  }

  /** While it pauses, the answer is never looked at. */
  override readByte(): number {
    for (;;) {
      const byte = this.serve(FIRMWARE_SERVICES.wanet_read, []) ?? NO_BYTE;
      if (byte !== READ_AGAIN) return byte as number;
    }
  }

  override flush(): void {
    if (this.#state === 'running') this.sandbox.within(this, () => super.flush());
  }

  /** Answers an import. Undefined if it has no result, or none yet. */
  serve(service: Service, values: number[]): unknown {
    if (this.#state === 'rewinding') {
      this.exports.asyncify_stop_rewind();
      this.#state = 'running';
      this.fuel.value = this.#countedFuel = this.#call.fuelLeft;
    }
    const result = this.mcu.serve(service, new WasmArguments(this, this.prepared.isSanitized, values));
    if (result !== PAUSED) return result;
    const { start, end } = this.#buffer();
    new Int32Array(this.memory.buffer, start, 2).set([start + BUFFER_HEAD_BYTES, end]);
    this.#call.fuelLeft = this.fuel.value;
    this.exports.asyncify_start_unwind(start);
    this.#state = 'unwinding';
    return undefined;
  }

  #run(call: Call): number | typeof PAUSED {
    this.#call = call;
    const fuel = Math.min(call.fuelLeft, this.#pace.roomAt(this.mcu.node.nowUs()));
    const withheld = call.fuelLeft - fuel;
    this.#countedFuel = call.fuelLeft = fuel;
    let result: number | typeof PAUSED;
    try {
      result = this.sandbox.run(this, nameOf(call.entry), () => this.#enter(call, withheld > 0));
    } catch (error) {
      if (this.fuel.value < 0 && withheld > 0) throw this.#tooMuchWork(error as Error);
      if (this.fuel.value < 0) (error as Error).message += `\n${FLAG_SPIN_CURE}`;
      else if (this.#state === 'unwinding') throw new Error(NO_ROOM);
      throw error;
    }
    this.#pace.spend(fuel - this.prepared.instructionBudget + this.sandbox.lastInstructions);
    call.fuelLeft += withheld;
    if (result === PAUSED) this.#paused.push(call);
    else if (this.prepared.isSanitized && call.entry !== 'held')
      allowOnly(this, call.area + BYTES_OFFSET, 0, BYTES_AREA);
    return result;
  }

  #enter(call: Call, isShortOfFuel: boolean): number | typeof PAUSED {
    if (this.#state === 'rewinding') this.exports.asyncify_start_rewind(this.#buffer().start);
    else if (isShortOfFuel) this.fuel.value = call.fuelLeft;
    const result = call.run();
    if (this.#state !== 'unwinding') return result ?? 0;
    this.exports.asyncify_stop_unwind();
    this.#state = 'running';
    return PAUSED;
  }

  /** Puts the bytes in wanet's page, and returns the arguments of the C function. */
  #pass({ entry, words, bytes }: Invocation, area: number): readonly number[] {
    if (!bytes) return words;
    const { buffer } = this.memory;
    const pointer = area + BYTES_OFFSET;
    new Uint8Array(buffer, pointer, bytes.length).set(bytes);
    if (this.prepared.isSanitized) allowOnly(this, pointer, bytes.length, BYTES_AREA);
    if (entry === 'message') return [words[0], pointer, bytes.length];
    const frame = new Int32Array(buffer, area, words.length + 2);
    for (let place = 0; place < words.length; place++) frame[place < 2 ? place : place + 2] = words[place];
    frame[2] = pointer;
    frame[3] = bytes.length;
    return [area];
  }

  #freeArea(): number {
    const below = this.#paused.at(-1);
    if (!below || below.entry === 'main') return this.#base;
    const [usedUpTo] = new Uint32Array(this.memory.buffer, this.#buffer(below).start, 1);
    const area = BYTES_OFFSET * Math.ceil(usedUpTo / BYTES_OFFSET);
    if (area + 2 * BYTES_OFFSET + BYTES_AREA > this.#base + PAGE_BYTES) throw new Error(NO_ROOM);
    return area;
  }

  #buffer({ entry, area } = this.#call): { start: number; end: number } {
    const middle = this.#base + PAGE_BYTES;
    if (entry === 'main') return { start: middle, end: middle + PAGE_BYTES };
    return { start: area + BYTES_OFFSET + BYTES_AREA, end: middle };
  }

  #takeInstructions(): number {
    const counted = this.#countedFuel;
    this.#countedFuel = this.fuel.value;
    return counted - this.#countedFuel;
  }

  #tooMuchWork({ cause }: Error): Error {
    const callStack = formatFrames(framesOf(cause, this.prepared.lines));
    return new Error(
      `it ran over ${this.#pace.mostInSecond} instructions in one emulated second, last in ${nameOf(this.#call.entry)}. To make computing take time, set routing.clockHz to the chip's${callStack}`,
    );
  }
}
