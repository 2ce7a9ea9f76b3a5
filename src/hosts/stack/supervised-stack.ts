import { messageOf } from '../../errors.js';
import type { AgentFailure, SupervisedRouter } from '../agent/supervised-router.js';
import { HostLostError } from '../code/host.js';
import type { LineBuffer } from '../code/line-buffer.js';
import type { HostedStack, HostingNode, LoadedStack } from './stack-host.js';

const MAX_LINE_LENGTH = 1000;
const MAX_LINES_A_SECOND = 10_000;
const REMEMBERED_LINES = 5;

type Hook = Exclude<keyof HostedStack, 'held' | 'flush' | 'dispose'>;

const STOPPED: HostedStack = {};

/** One node's stack. It never throws: the first failure is kept, and the stack stops. */
export class SupervisedStack {
  failure: AgentFailure | undefined = undefined;
  /** What it logged last, to show beside a failure. */
  readonly lastLines: { seconds: number; text: string }[] = [];
  /** Whether it has ever turned to the node's agent. */
  hasAskedAgent = false;
  /** Cuts what it writes to the serial line into lines. */
  output: LineBuffer | undefined = undefined;
  private hooks = STOPPED;
  private isInHook = false;
  private isRouterStarted = false;
  private countedSecond = 0;
  private linesInSecond = 0;

  constructor(
    readonly code: LoadedStack,
    readonly router?: SupervisedRouter,
  ) {}

  startedRouter(slot: number): SupervisedRouter {
    if (!this.router) throw new Error('this node has no agent');
    if (!this.isRouterStarted) this.router.start(slot);
    this.isRouterStarted = this.hasAskedAgent = true;
    return this.router;
  }

  /** The failure of its agent, if there is one, becomes the stack's. */
  shareAgentFailure(): Error | undefined {
    if (!this.router?.failure) return undefined;
    const { agent, failure } = this.router;
    const error = new (failure.canSurvive ? Error : HostLostError)(
      `its agent "${agent.host.name}" failed: ${failure.cause}`,
    );
    this.fail(error);
    return error;
  }

  start(node: HostingNode): void {
    this.isInHook = true;
    try {
      this.hooks = this.code.host.create(node);
    } catch (error) {
      this.fail(error);
    }
    this.call('onStart');
  }

  flush(): void {
    this.hooks.flush?.();
    this.output?.flush();
  }

  stop(): void {
    this.flush();
    const { hooks } = this;
    this.hooks = STOPPED;
    hooks.dispose?.();
    this.router?.stop();
    this.isRouterStarted = false;
  }

  call<Name extends Hook>(hook: Name, value?: Parameters<Required<HostedStack>[Name]>[0]): void {
    this.isInHook = true;
    try {
      (this.hooks[hook] as ((value: unknown) => void) | undefined)?.(value);
    } catch (error) {
      this.fail(error);
    }
    this.isInHook = false;
  }

  /** A failure here ends the run: when a result is made must not decide when a node crashes. */
  held(): Uint8Array[] {
    try {
      const held = [...(this.hooks.held?.() ?? [])];
      if (!held.every((bytes) => bytes instanceof Uint8Array)) throw new Error('it must return a list of Uint8Arrays');
      return held;
    } catch (error) {
      this.fail(new HostLostError(`in held: ${messageOf(error)}`));
      return [];
    }
  }

  /** Outside its hooks a stack has no emulated time to act in. Nothing may be there to catch an exception, either. */
  mayCall(name: string): boolean {
    if (this.isInHook) return true;
    const cause = `it called ${name} outside its hooks: from held, a promise, a host timer or another node. Use setTimer`;
    this.fail(new HostLostError(cause));
    return false;
  }

  /** Returns the line as it goes into the log. Throws if the log is being flooded. */
  noteLine(line: string, seconds: number): string {
    if (Math.floor(seconds) !== this.countedSecond) [this.countedSecond, this.linesInSecond] = [Math.floor(seconds), 0];
    if (++this.linesInSecond > MAX_LINES_A_SECOND)
      throw new Error(`it floods its log, with over ${MAX_LINES_A_SECOND} lines in one emulated second`);
    const text = line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
    if (this.lastLines.push({ seconds, text }) > REMEMBERED_LINES) this.lastLines.shift();
    return text;
  }

  fail(error: unknown): void {
    this.failure ??= { cause: messageOf(error), canSurvive: !(error instanceof HostLostError) };
    this.stop();
  }
}
