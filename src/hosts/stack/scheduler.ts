/** Who has a microcontroller's processor, and until when: main, or the hooks that interrupt it. */

import { type Entry, INTERRUPTIBLE_HOOKS, type Invocation, RADIO_HOOKS } from './firmware-abi.js';
import { PAUSED, type Processor } from './processor.js';
import type { HostingNode } from './stack-host.js';

/** The firmware's own timers have ids from 0. */
const [MAIN_TIMER, HOOK_TIMER] = [-1, -2];
const MAX_WAITING_HOOKS = 1000;

/** main, or a hook, from its start to its end. */
export interface Task {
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

export class Scheduler {
  /** While wanet_stack_held runs. */
  held: Uint8Array[] | undefined;
  /** What the running task's next call is to throw. */
  failure: string | undefined;
  processor!: Processor;
  running!: Task;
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
  /** The task that waits for a register to change. */
  #watcher: Task | undefined;

  constructor(private readonly node: HostingNode) {}

  get isInMain(): boolean {
    return this.running === this.#main;
  }

  get isHoldingUpHooks(): boolean {
    return this.running.isMasked && this.#waitingHooks.length > 0;
  }

  /** A hook's mask ends with the hook. */
  mask(isMasked: boolean): boolean {
    const task = this.running;
    task.isMasked = isMasked;
    if (task !== this.#main) return task.stuckSinceUs !== undefined && this.#placeOfInterrupt(task) >= 0;
    this.#isMainDue = !isMasked && this.#waitingHooks.length > 0;
    return this.#isMainDue;
  }

  /** Main waits. A hook that ran while it computed ends the wait at once. */
  sleepFor(delayUs: number): void {
    this.pauseFor(delayUs);
    this.#isMainDue = this.#wasInterrupted;
    this.#wasInterrupted = false;
  }

  /** The running task's pause is to end with endWatch. */
  beginWatch(): void {
    this.#watcher = this.running;
  }

  boot(): void {
    const processor = this.processor;
    for (const entry of ['constructors', 'start'] as const) {
      if (processor.has(entry)) this.#waitingHooks.push({ entry, words: [] });
    }
    if (processor.has('main')) this.#main = taskOf({ entry: 'main', words: [] });
    this.#runWhatIsDue();
  }

  interrupt(invocation: Invocation): void {
    if (!this.processor.has(invocation.entry)) return;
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

  /** As a flag of the hardware's does, it stands for any number of events. It rouses main also where there is no hook. */
  raise(entry: Entry): void {
    const isWaiting = this.#waitingHooks.some((hook) => hook.entry === entry);
    if (this.processor.has(entry) && !isWaiting) this.interrupt({ entry, words: [] });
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
    this.failure = cause;
    if (task?.pause) this.#run(task);
    throw new Error(cause);
  }

  wake(timer: number): void {
    if (timer === MAIN_TIMER) this.#isMainDue = true;
    else this.#busyWith = undefined;
    this.#runWhatIsDue();
  }

  endWatch(): void {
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
    else this.catchesUp();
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
    this.running = task;
    if (!this.held) this.#watcher = undefined;
    if (task.pause === 'waiting') task.reads = 0;
    return task.pause ? this.processor.resume(task.pause === 'waiting') : this.processor.start(task.invocation);
  }

  /** Lets the whole slots pass that the code has computed for. Returns whether there are any. */
  catchesUp(): boolean {
    if (!this.processor.takeComputedUs) return false;
    const slotUs = 1e6 * this.node.network.slotSeconds;
    this.#owedUs += this.processor.takeComputedUs();
    const delayUs = slotUs * Math.floor(this.#owedUs / slotUs);
    if (delayUs === 0) return false;
    this.#owedUs -= delayUs;
    this.pauseFor(Math.floor(delayUs + 1e-6));
    return true;
  }

  pauseFor(delayUs: number): void {
    if (this.isInMain) {
      this.#setMainTimer(this.node.nowUs() + delayUs);
      return;
    }
    this.#busyWith = this.running;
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
  listHeld(): Uint8Array[] {
    const unfinished = [...this.#waitingHooks, ...this.#pausedHooks.map(({ invocation }) => invocation)];
    const held = unfinished.flatMap(({ bytes }) => (bytes ? [bytes] : []));
    if (!this.processor.has('held')) return held;
    this.held = held;
    try {
      this.#run(taskOf({ entry: 'held', words: [] }));
      this.processor.takeComputedUs?.();
      return held;
    } finally {
      this.held = undefined;
    }
  }
}
