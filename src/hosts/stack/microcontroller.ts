/** A microcontroller as its node and its firmware see it: events become hooks, and calls wait, spin or go through. */

import type { OutgoingMessage, Sent } from '../../contracts/stack/stack.js';
import {
  type Arguments,
  frameInvocation,
  type Invocation,
  nameOf,
  SPIN_READS,
  type SpinTiming,
  sentInvocation,
} from './firmware-abi.js';
import { PAUSED, type Processor } from './processor.js';
import { Scheduler } from './scheduler.js';
import { SerialBuffer } from './serial-buffer.js';
import { stepUs, TRIAL, Trials } from './spin-steps.js';
import type { HostedStack, HostingNode } from './stack-host.js';

export const FLAG_SPIN_CURE =
  'A loop that waits for a hook must either change nothing, or call wanet_yield: otherwise no time passes in it.';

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

export class Microcontroller {
  readonly serial = new SerialBuffer((line) => this.node.log(line));
  readonly #scheduler: Scheduler;
  /** From a loop's first trial pass until it waits. */
  #trials: Trials | undefined;

  constructor(
    readonly node: HostingNode,
    private readonly timing: SpinTiming,
  ) {
    this.#scheduler = new Scheduler(node);
  }

  /** While wanet_stack_held runs. */
  get held(): Uint8Array[] | undefined {
    return this.#scheduler.held;
  }

  get message(): OutgoingMessage | undefined {
    return this.#scheduler.running.invocation.message;
  }

  get invocation(): Invocation {
    return this.#scheduler.running.invocation;
  }

  get sent(): Sent | undefined {
    return this.#scheduler.running.invocation.sent;
  }

  /** The hooks that the node calls. */
  runOn(processor: Processor): HostedStack {
    const scheduler = this.#scheduler;
    scheduler.processor = processor;
    return {
      onStart: () => scheduler.boot(),
      onTimer: (id) => (id < 0 ? scheduler.wake(id) : scheduler.interrupt({ entry: 'timer', words: [id] })),
      onMessage: (message) =>
        scheduler.interrupt({ entry: 'message', words: [message.destination], bytes: message.bytes, message }),
      onFrame: (frame) => scheduler.interrupt(frameInvocation('frame', frame)),
      onOverheard: (frame) => scheduler.interrupt(frameInvocation('overheard', frame)),
      onSent: (sent) => scheduler.interrupt(sentInvocation(sent)),
      onRawFrame: (frame) => scheduler.interrupt(frameInvocation('raw_frame', frame)),
      onRawSent: (sent) => scheduler.interrupt({ entry: 'raw_sent', words: [], isLate: sent?.isLate }),
      onRegisterChange: () => scheduler.endWatch(),
      onSerial: (bytes) => {
        this.serial.add(bytes);
        scheduler.raise('serial');
      },
      held: () => scheduler.listHeld(),
      flush: () => processor.flush?.(),
      dispose: () => processor.stop?.(),
    };
  }

  serve(service: Service, args: Arguments): unknown {
    const { failure, held, running: task } = this.#scheduler;
    if (failure) throw new Error(failure);
    const { pause } = task;
    task.pause = undefined;
    if (held) {
      if (service.isTimed && !service.waits) throw new Error('wanet_stack_held must change nothing');
    } else if (service.isTimed) {
      if (pause === undefined && this.#scheduler.catchesUp()) task.pause = 'computing';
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
    return !this.#trials && ++this.#scheduler.running.reads >= SPIN_READS && this.spin();
  }

  spin(mostUs = Number.POSITIVE_INFINITY): boolean {
    return this.#spinFor(Math.min(this.#stepUs(), mostUs));
  }

  /** A busy-wait whose end is known needs no steps. */
  spinUntil(timeUs: number): boolean {
    const delayUs = timeUs - this.node.nowUs();
    if (this.#scheduler.isInMain || delayUs <= 0) return this.waitUntil(timeUs);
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
      this.#scheduler.beginWatch();
      this.node.watchRegisters(registers, delayUs, this.#stepUs());
    }
    if (registers !== 0 || delayUs < Number.POSITIVE_INFINITY) return this.#spinFor(delayUs);
    if (!this.#scheduler.isInMain) return this.spinUntil(Number.POSITIVE_INFINITY);
    if (!isSameLoop) this.#scheduler.running.stuckSinceUs = undefined;
    this.#sleepFor(this.#spinLeftUs());
    return true;
  }

  waitUntil(timeUs: number): boolean {
    const delayUs = timeUs - this.node.nowUs();
    if (delayUs <= 0) return this.read();
    if (!this.#scheduler.isInMain) {
      throw new Error(
        `${nameOf(this.#scheduler.running.invocation.entry)} waits, which only main may do: set a timer, or a flag for main`,
      );
    }
    if (this.#scheduler.isHoldingUpHooks) return this.spin(delayUs);
    this.#sleepFor(delayUs);
    return true;
  }

  mask(isMasked: boolean): boolean {
    return this.#scheduler.mask(isMasked);
  }

  /** Whatever the code spins for next, it starts with short steps. */
  endSpin(): void {
    this.#scheduler.running.spinsSinceUs = undefined;
  }

  #stepUs(): number {
    const nowUs = this.node.nowUs();
    return stepUs(nowUs, this.#scheduler.running.spinsSinceUs ?? nowUs, this.timing.spinStepUs);
  }

  #spinFor(delayUs: number): true {
    const task = this.#scheduler.running;
    task.spinsSinceUs ??= this.node.nowUs();
    this.#scheduler.pauseFor(this.#scheduler.isInMain ? delayUs : Math.min(delayUs, this.#spinLeftUs()));
    return true;
  }

  #sleepFor(delayUs: number): void {
    this.endSpin();
    this.#scheduler.sleepFor(delayUs);
  }

  /** Until the running task counts as endless. It throws if it does. */
  #spinLeftUs(): number {
    const task = this.#scheduler.running;
    const [nowUs, { spinLimitUs }] = [this.node.nowUs(), this.timing];
    task.stuckSinceUs ??= nowUs;
    const leftUs = task.stuckSinceUs + spinLimitUs + 1 - nowUs;
    if (leftUs > 0) return leftUs;
    const span = spinLimitUs === 1e6 ? 'a second' : `${spinLimitUs / 1e6} s`;
    const hint = this.#scheduler.isInMain
      ? 'on a variable that no hook has changed'
      : 'and holds up main and the timers';
    throw new Error(
      `${nameOf(task.invocation.entry)} has spun for ${span} ${task.isMasked ? 'with the hooks masked' : hint}: an endless loop? If not, raise routing.spinLimitSeconds`,
    );
  }
}
