/** A microcontroller's control flow: a main that waits, hooks that interrupt it, and the time that both take. */

import type { OutgoingMessage, Sent } from '../../contracts/stack/stack.js';
import {
  type Arguments,
  type Entry,
  frameInvocation,
  INTERRUPTIBLE_HOOKS,
  type Invocation,
  nameOf,
  RADIO_HOOKS,
  SPIN_READS,
  type SpinTiming,
  sentInvocation,
} from './firmware-abi.js';
import { SerialBuffer } from './serial-buffer.js';
import { stepUs, TRIAL, Trials } from './spin-steps.js';
import type { HostedStack, HostingNode } from './stack-host.js';

/** The firmware's own timers have ids from 0. */
const [MAIN_TIMER, HOOK_TIMER] = [-1, -2];
const MAX_WAITING_HOOKS = 1000;

export const FLAG_SPIN_CURE =
  'A loop that waits for a hook must either change nothing, or call wanet_yield: otherwise no time passes in it.';

/** A call cannot be answered yet. The processor leaves the code where it stands, and repeats the call when resumed. */
export const PAUSED = Symbol('paused');

/** What runs one node's code. `start` and `resume` return its result or PAUSED, and throw if it fails. */
export interface Processor {
  has(entry: Entry): boolean;
  start(invocation: Invocation): number | typeof PAUSED;
  /** Goes on with the code that paused last. */
  resume(hasWaited: boolean): number | typeof PAUSED;
  /** Present when computing takes time: how much, since it was last asked. */
  takeComputedUs?(): number;
  /** Writes out what the C library holds back. */
  flush?(): void;
  stop?(): void;
}

/** A function of wanet_stack.h. */
export interface Service {
  /** The world sees it or it sees the world, so the computing before it must be over. */
  isTimed?: boolean;
  /** The bit of REGISTER that it reads. */
  register?: number;
  /** Returns whether the caller now waits. */
  waits?(mcu: Microcontroller, args: Arguments): boolean;
  call?(mcu: Microcontroller, args: Arguments): unknown;
}

/** main, or a hook, from its start to its end. */
interface Task {
  readonly invocation: Invocation;
  pause: 'computing' | 'waiting' | undefined;
  reads: number;
  spinsSinceUs: number | undefined;
  /** When a hook first spun, or main began to spin on a variable. */
  stuckSinceUs: number | undefined;
  isMasked: boolean;
}

const taskOf = (invocation: Invocation): Task => ({
  invocation,
  pause: undefined,
  reads: 0,
  spinsSinceUs: undefined,
  stuckSinceUs: undefined,
  isMasked: false,
});

const isOfRadio = ({ entry }: Invocation): boolean => RADIO_HOOKS.includes(entry);

export class Microcontroller {
  /** While wanet_stack_held runs. */
  held: Uint8Array[] | undefined;
  readonly serial = new SerialBuffer((line) => this.node.log(line));
  #processor!: Processor;
  #running!: Task;
  #main: Task | undefined;
  #isMainDue = true;
  #mainDueUs = 0;
  /** A hook ran while main computed, perhaps just after main had looked at its flag: the next wait ends at once. */
  #wasInterrupted = false;
  readonly #waitingHooks: Invocation[] = [];
  /** A hook, and above it the radio's hook that has interrupted it. */
  readonly #pausedHooks: Task[] = [];
  /** The hook that has the processor until HOOK_TIMER, and when that is. */
  #busyWith: Task | undefined;
  #busyUntilUs = 0;
  /** Computing that has not yet filled a slot. */
  #owedUs = 0;
  /** From a loop's first trial pass until it waits. */
  #trials: Trials | undefined;
  /** The task that waits for a register to change. */
  #watcher: Task | undefined;
  #failure: string | undefined;

  constructor(
    readonly node: HostingNode,
    private readonly timing: SpinTiming,
  ) {}

  get message(): OutgoingMessage | undefined {
    return this.#running.invocation.message;
  }

  get invocation(): Invocation {
    return this.#running.invocation;
  }

  get sent(): Sent | undefined {
    return this.#running.invocation.sent;
  }

  /** The hooks that the node calls. */
  runOn(processor: Processor): HostedStack {
    this.#processor = processor;
    return {
      onStart: () => this.#boot(),
      onTimer: (id) => (id < 0 ? this.#wake(id) : this.#interrupt({ entry: 'timer', words: [id] })),
      onMessage: (message) =>
        this.#interrupt({ entry: 'message', words: [message.destination], bytes: message.bytes, message }),
      onFrame: (frame) => this.#interrupt(frameInvocation('frame', frame)),
      onOverheard: (frame) => this.#interrupt(frameInvocation('overheard', frame)),
      onSent: (sent) => this.#interrupt(sentInvocation(sent)),
      onRawFrame: (frame) => this.#interrupt(frameInvocation('raw_frame', frame)),
      onRawSent: (sent) => this.#interrupt({ entry: 'raw_sent', words: [], isLate: sent?.isLate }),
      onRegisterChange: () => this.#endWatch(),
      onSerial: (bytes) => this.#receiveSerial(bytes),
      held: () => this.#listHeld(),
      flush: () => processor.flush?.(),
      dispose: () => processor.stop?.(),
    };
  }

  serve(service: Service, args: Arguments): unknown {
    if (this.#failure) throw new Error(this.#failure);
    const task = this.#running;
    const { pause } = task;
    task.pause = undefined;
    if (this.held) {
      if (service.isTimed && !service.waits) throw new Error('wanet_stack_held must change nothing');
    } else if (service.isTimed) {
      if (pause === undefined && this.#catchesUp()) task.pause = 'computing';
      else if (pause !== 'waiting' && service.waits?.(this, args)) task.pause = 'waiting';
    }
    return task.pause ? PAUSED : service.call?.(this, args);
  }

  readClock(): number {
    if (!this.#trials) return this.node.nowUs();
    this.#trials.hasReadClock = true;
    return this.#trials.nowUs;
  }

  /** Returns whether the loop is to try another pass. */
  noteTrial(outcome: number): boolean {
    if (this.#trials && outcome !== TRIAL.begins) return this.#trials.note(outcome === TRIAL.wasIdle);
    if (this.held) return false;
    const [nowUs, slotUs] = [this.node.nowUs(), 1e6 * this.node.network.slotSeconds];
    this.#trials = new Trials({ nowUs, longestUs: this.timing.spinStepUs, slotUs });
    return true;
  }

  /** Returns whether a trial pass is under way. */
  noteTrialRead(register: number): boolean {
    if (this.#trials) this.#trials.registers |= register;
    return this.#trials !== undefined;
  }

  /** Counts a read of the clock or of a register. Like the next five, it returns whether the caller now waits. */
  read(): boolean {
    return !this.#trials && ++this.#running.reads >= SPIN_READS && this.spin();
  }

  spin(mostUs = Number.POSITIVE_INFINITY): boolean {
    return this.#spinFor(Math.min(this.#stepUs(), mostUs));
  }

  /** A busy-wait whose end is known needs no steps. */
  spinUntil(timeUs: number): boolean {
    const delayUs = timeUs - this.node.nowUs();
    if (this.#running === this.#main || delayUs <= 0) return this.waitUntil(timeUs);
    this.#spinFor(delayUs);
    this.endSpin();
    return true;
  }

  /** The code stands in a loop that only a hook can end, or the registers and the time that its trials have found. */
  idle(isSameLoop: boolean): boolean {
    const { endUs = Number.POSITIVE_INFINITY, registers = 0 } = this.#trials ?? {};
    const delayUs = endUs - this.node.nowUs();
    this.#trials = undefined;
    if (delayUs <= 0) return false;
    if (registers !== 0) {
      this.#watcher = this.#running;
      this.node.watchRegisters(registers, delayUs, this.#stepUs());
    }
    if (registers !== 0 || delayUs < Number.POSITIVE_INFINITY) return this.#spinFor(delayUs);
    if (this.#running !== this.#main) return this.spinUntil(Number.POSITIVE_INFINITY);
    if (!isSameLoop) this.#running.stuckSinceUs = undefined;
    this.#sleepFor(this.#spinLeftUs());
    return true;
  }

  waitUntil(timeUs: number): boolean {
    const delayUs = timeUs - this.node.nowUs();
    if (delayUs <= 0) return this.read();
    if (this.#running !== this.#main) {
      throw new Error(
        `${nameOf(this.#running.invocation.entry)} waits, which only main may do: set a timer, or a flag for main`,
      );
    }
    if (this.#running.isMasked && this.#waitingHooks.length > 0) return this.spin(delayUs);
    this.#sleepFor(delayUs);
    return true;
  }

  /** A hook's mask ends with the hook. */
  mask(isMasked: boolean): boolean {
    const task = this.#running;
    task.isMasked = isMasked;
    if (task !== this.#main) return task.stuckSinceUs !== undefined && this.#placeOfInterrupt(task) >= 0;
    this.#isMainDue = !isMasked && this.#waitingHooks.length > 0;
    return this.#isMainDue;
  }

  /** Whatever the code spins for next, it starts with short steps. */
  endSpin(): void {
    this.#running.spinsSinceUs = undefined;
  }

  #stepUs(): number {
    const nowUs = this.node.nowUs();
    return stepUs(nowUs, this.#running.spinsSinceUs ?? nowUs, this.timing.spinStepUs);
  }

  #spinFor(delayUs: number): true {
    const task = this.#running;
    task.spinsSinceUs ??= this.node.nowUs();
    this.#pauseFor(task === this.#main ? delayUs : Math.min(delayUs, this.#spinLeftUs()));
    return true;
  }

  #sleepFor(delayUs: number): void {
    this.endSpin();
    this.#pauseFor(delayUs);
    this.#isMainDue = this.#wasInterrupted;
    this.#wasInterrupted = false;
  }

  /** Until the running task counts as endless. It throws if it does. */
  #spinLeftUs(): number {
    const task = this.#running;
    const [nowUs, { spinLimitUs }] = [this.node.nowUs(), this.timing];
    task.stuckSinceUs ??= nowUs;
    const leftUs = task.stuckSinceUs + spinLimitUs + 1 - nowUs;
    if (leftUs > 0) return leftUs;
    const span = spinLimitUs === 1e6 ? 'a second' : `${spinLimitUs / 1e6} s`;
    const hint = task === this.#main ? 'on a variable that no hook has changed' : 'and holds up main and the timers';
    throw new Error(
      `${nameOf(task.invocation.entry)} has spun for ${span} ${task.isMasked ? 'with the hooks masked' : hint}: an endless loop? If not, raise routing.spinLimitSeconds`,
    );
  }

  #boot(): void {
    const processor = this.#processor;
    for (const entry of ['constructors', 'start'] as const) {
      if (processor.has(entry)) this.#waitingHooks.push({ entry, words: [] });
    }
    if (processor.has('main')) this.#main = taskOf({ entry: 'main', words: [] });
    this.#runWhatIsDue();
  }

  #interrupt(invocation: Invocation): void {
    if (!this.#processor.has(invocation.entry)) return;
    if (this.#waitingHooks.push(invocation) > MAX_WAITING_HOOKS) {
      const isMasked = this.#main?.isMasked;
      const cause = isMasked ? 'main has masked them' : 'the processor cannot keep up';
      this.#failIn(
        isMasked ? this.#main : this.#pausedHooks.at(-1),
        `over ${MAX_WAITING_HOOKS} hooks are waiting to run: ${cause}`,
      );
    }
    this.#rouseMain();
  }

  /** The bytes end main's wait, also where no hook takes them. */
  #receiveSerial(bytes: Uint8Array): void {
    this.serial.add(bytes);
    const isWaiting = this.#waitingHooks.some(({ entry }) => entry === 'serial');
    if (this.#processor.has('serial') && !isWaiting) this.#interrupt({ entry: 'serial', words: [] });
    else this.#rouseMain();
  }

  #rouseMain(): void {
    if (this.#main?.pause === 'computing') this.#wasInterrupted = true;
    else if (this.#main) {
      this.#isMainDue = true;
      this.#main.spinsSinceUs = undefined;
    }
    this.#runWhatIsDue();
  }

  /** The call in which the task has paused throws the error, which so gets its call stack. */
  #failIn(task: Task | undefined, cause: string): never {
    this.#failure = cause;
    if (task?.pause) this.#run(task);
    throw new Error(cause);
  }

  #wake(timer: number): void {
    if (timer === MAIN_TIMER) this.#isMainDue = true;
    else this.#busyWith = undefined;
    this.#runWhatIsDue();
  }

  #endWatch(): void {
    if (!this.#watcher) return;
    if (this.#watcher === this.#main) this.#isMainDue = true;
    else this.#cutStepShort();
    this.#runWhatIsDue();
  }

  #runWhatIsDue(): void {
    for (;;) {
      const paused = this.#pausedHooks.at(-1);
      const isSpinning = paused?.pause === 'waiting' && (this.#busyWith ?? paused) === paused;
      const place = isSpinning ? this.#placeOfInterrupt(paused) : -1;
      if (place >= 0) this.#preempt(paused as Task, place);
      else if (this.#busyWith) return;
      else if (paused) this.#runHook(this.#pausedHooks.pop() as Task);
      else if (this.#waitingHooks.length > 0 && !this.#main?.isMasked)
        this.#runHook(taskOf(this.#waitingHooks.shift() as Invocation));
      else if (this.#main && this.#isMainDue) this.#runMain(this.#main);
      else return;
    }
  }

  /** Of the first waiting hook that may interrupt this one, or -1. */
  #placeOfInterrupt({ invocation, isMasked }: Task): number {
    return !isMasked && INTERRUPTIBLE_HOOKS.includes(invocation.entry) ? this.#waitingHooks.findIndex(isOfRadio) : -1;
  }

  /** The spin's step ends early, as main's would. */
  #preempt(spinning: Task, place: number): void {
    this.#cutStepShort();
    spinning.spinsSinceUs = undefined;
    this.#runHook(taskOf(this.#waitingHooks.splice(place, 1)[0]));
  }

  #cutStepShort(): void {
    if (!this.#busyWith) return;
    this.node.cancelTimer(HOOK_TIMER);
    this.#delayMain(Math.min(0, this.node.nowUs() - this.#busyUntilUs));
    this.#busyWith = undefined;
  }

  #runHook(task: Task): void {
    if (this.#run(task) === PAUSED) this.#pausedHooks.push(task);
    else this.#catchesUp();
  }

  #runMain(task: Task): void {
    this.#isMainDue = false;
    this.node.cancelTimer(MAIN_TIMER);
    const status = this.#run(task);
    if (status === PAUSED) return;
    if (status !== 0) throw new Error(`main returned ${status}`);
    this.#main = undefined;
  }

  #run(task: Task): number | typeof PAUSED {
    this.#running = task;
    if (!this.held) this.#watcher = undefined;
    if (task.pause === 'waiting') task.reads = 0;
    return task.pause ? this.#processor.resume(task.pause === 'waiting') : this.#processor.start(task.invocation);
  }

  /** Lets the whole slots pass that the code has computed for. Returns whether there are any. */
  #catchesUp(): boolean {
    if (!this.#processor.takeComputedUs) return false;
    const slotUs = 1e6 * this.node.network.slotSeconds;
    this.#owedUs += this.#processor.takeComputedUs();
    const delayUs = slotUs * Math.floor(this.#owedUs / slotUs);
    if (delayUs === 0) return false;
    this.#owedUs -= delayUs;
    this.#pauseFor(Math.floor(delayUs + 1e-6));
    return true;
  }

  #pauseFor(delayUs: number): void {
    if (this.#running === this.#main) {
      this.#setMainTimer(this.node.nowUs() + delayUs);
      return;
    }
    this.#busyWith = this.#running;
    this.#busyUntilUs = this.node.nowUs() + delayUs;
    this.node.setTimer(HOOK_TIMER, delayUs);
    this.#delayMain(delayUs);
  }

  /** A hook takes its time from main's computing. */
  #delayMain(delayUs: number): void {
    if (this.#main?.pause === 'computing' && !this.#isMainDue) this.#setMainTimer(this.#mainDueUs + delayUs);
  }

  #setMainTimer(dueUs: number): void {
    this.#mainDueUs = dueUs;
    if (dueUs < Number.MAX_SAFE_INTEGER) this.node.setTimer(MAIN_TIMER, Math.max(0, dueUs - this.node.nowUs()));
  }

  /** A hook that has yet to run or to end holds its bytes too. */
  #listHeld(): Uint8Array[] {
    const unfinished = [...this.#waitingHooks, ...this.#pausedHooks.map(({ invocation }) => invocation)];
    const held = unfinished.flatMap(({ bytes }) => (bytes ? [bytes] : []));
    if (!this.#processor.has('held')) return held;
    this.held = held;
    try {
      this.#run(taskOf({ entry: 'held', words: [] }));
      this.#processor.takeComputedUs?.();
      return held;
    } finally {
      this.held = undefined;
    }
  }
}
