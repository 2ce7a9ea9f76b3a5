/** A microcontroller's control flow: a main that waits, hooks that interrupt it, and the time that both take. */

import type { OutgoingMessage, Sent, StackNode } from '../../contracts/stack/stack.js';
import {
  type Arguments,
  type Entry,
  frameInvocation,
  type Invocation,
  nameOf,
  SPIN_READS,
  sentInvocation,
} from './firmware-abi.js';
import type { HostedStack } from './stack-host.js';

/** The firmware's own timers have ids from 0. */
const [MAIN_TIMER, HOOK_TIMER] = [-1, -2];
const MAX_WAITING_HOOKS = 1000;
const MAX_HOOK_SPIN_US = 1e6;
/** A step of a spin lasts this share of the spin so far. */
const SPIN_GROWTH = 1 / 16;

export const FLAG_SPIN_CURE =
  'No time passes and no hook runs in a loop that only tests a variable: in main, call wanet_wait_until or wanet_yield inside the loop.';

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
  stop?(): void;
}

/** A function of wanet_stack.h. */
export interface Service {
  /** The world sees it or it sees the world, so the computing before it must be over. */
  isTimed?: boolean;
  /** Returns whether the caller now waits. */
  waits?(mcu: Microcontroller, args: Arguments): boolean;
  call?(mcu: Microcontroller, args: Arguments): unknown;
}

export interface SpinTiming {
  /** The longest step of a spin. */
  spinStepUs: number;
}

/** main, or a hook, from its start to its end. */
interface Task {
  readonly invocation: Invocation;
  pause: 'computing' | 'waiting' | undefined;
  reads: number;
  spinsSinceUs: number | undefined;
}

const taskOf = (invocation: Invocation): Task => ({ invocation, pause: undefined, reads: 0, spinsSinceUs: undefined });

export class Microcontroller {
  /** While wanet_stack_held runs. */
  held: Uint8Array[] | undefined;
  #processor!: Processor;
  #running!: Task;
  #main: Task | undefined;
  #isMainDue = true;
  #mainDueUs = 0;
  /** A hook ran while main computed, perhaps just after main had looked at its flag: the next wait ends at once. */
  #wasInterrupted = false;
  #isMasked = false;
  readonly #waitingHooks: Invocation[] = [];
  #pausedHook: Task | undefined;
  /** With a hook, until HOOK_TIMER. */
  #isBusy = false;
  /** Computing that has not yet filled a slot. */
  #owedUs = 0;
  #failure: string | undefined;

  constructor(
    readonly node: StackNode,
    private readonly timing: SpinTiming,
  ) {}

  get message(): OutgoingMessage | undefined {
    return this.#running.invocation.message;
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
      onRawSent: () => this.#interrupt({ entry: 'raw_sent', words: [] }),
      held: () => this.#listHeld(),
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

  /** Counts a read of the clock or of a register. Like the next three, it returns whether the caller now waits. */
  read(): boolean {
    return ++this.#running.reads >= SPIN_READS && this.spin();
  }

  /** A step never passes a multiple of the longest, so a spin on a millisecond counter ends on time. */
  spin(mostUs = Number.POSITIVE_INFINITY): boolean {
    const task = this.#running;
    const nowUs = this.node.nowUs();
    const { spinStepUs } = this.timing;
    task.spinsSinceUs ??= nowUs;
    const spunUs = nowUs - task.spinsSinceUs;
    if (task !== this.#main && spunUs > MAX_HOOK_SPIN_US) {
      throw new Error(
        `${nameOf(task.invocation.entry)} has spun for a second, and no other hook can run until it returns: wait in main, or set a timer`,
      );
    }
    this.#pauseFor(Math.max(1, Math.min(SPIN_GROWTH * spunUs, spinStepUs - (nowUs % spinStepUs), mostUs)));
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
    if (this.#isMasked && this.#waitingHooks.length > 0) return this.spin(delayUs);
    this.endSpin();
    this.#pauseFor(delayUs);
    this.#isMainDue = this.#wasInterrupted;
    this.#wasInterrupted = false;
    return true;
  }

  /** Hooks do not interrupt each other, so for them it means nothing. */
  mask(isMasked: boolean): boolean {
    if (this.#running !== this.#main) return false;
    this.#isMasked = isMasked;
    this.#isMainDue = !isMasked && this.#waitingHooks.length > 0;
    return this.#isMainDue;
  }

  /** Whatever the code spins for next, it starts with short steps. */
  endSpin(): void {
    if (this.#running === this.#main) this.#running.spinsSinceUs = undefined;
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
      const cause = this.#isMasked ? 'main has masked them' : 'the processor cannot keep up';
      this.#failIn(
        this.#isMasked ? this.#main : this.#pausedHook,
        `over ${MAX_WAITING_HOOKS} hooks are waiting to run: ${cause}`,
      );
    }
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
    else this.#isBusy = false;
    this.#runWhatIsDue();
  }

  #runWhatIsDue(): void {
    while (!this.#isBusy) {
      if (this.#pausedHook) this.#runHook(this.#pausedHook);
      else if (this.#waitingHooks.length > 0 && !this.#isMasked)
        this.#runHook(taskOf(this.#waitingHooks.shift() as Invocation));
      else if (this.#main && this.#isMainDue) this.#runMain(this.#main);
      else return;
    }
  }

  #runHook(task: Task): void {
    this.#pausedHook = this.#run(task) === PAUSED ? task : undefined;
    if (!this.#pausedHook) this.#catchesUp();
  }

  #runMain(task: Task): void {
    this.#isMainDue = false;
    this.node.cancelTimer(MAIN_TIMER);
    const status = this.#run(task);
    if (status === PAUSED) return;
    if (status !== 0) throw new Error(`main returned ${status}`);
    this.#main = undefined;
    this.#isMasked = false;
  }

  #run(task: Task): number | typeof PAUSED {
    this.#running = task;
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
    this.#isBusy = true;
    this.node.setTimer(HOOK_TIMER, delayUs);
    // The hook takes its time from main's computing.
    if (this.#main?.pause === 'computing' && !this.#isMainDue) this.#setMainTimer(this.#mainDueUs + delayUs);
  }

  #setMainTimer(dueUs: number): void {
    this.#mainDueUs = dueUs;
    if (dueUs < Number.MAX_SAFE_INTEGER) this.node.setTimer(MAIN_TIMER, Math.max(0, dueUs - this.node.nowUs()));
  }

  /** A hook that has yet to run or to end holds its bytes too. */
  #listHeld(): Uint8Array[] {
    const unfinished = [...this.#waitingHooks, ...(this.#pausedHook ? [this.#pausedHook.invocation] : [])];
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
