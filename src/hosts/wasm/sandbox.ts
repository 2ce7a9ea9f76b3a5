import { messageOf } from '../../errors.js';
import { HostLostError } from '../code/host.js';
import { formatFrames, framesOf } from './call-stack.js';
import { LIBRARY_IMPORTS, mapValues } from './library-imports.js';
import type { MeteredModule } from './meter-module.js';
import { IMPORT_INSTRUCTIONS, type NodeInstance } from './node-instance.js';
import type { Import } from './wasi.js';

export const MORE_INSTANCES = 'To run more, set the environment variable NODE_OPTIONS=--disable-wasm-trap-handler';

const STACK_FRAMES = 32;

const TRAP_HINTS: [RegExp, string][] = [
  [/unreachable/, ': abort, a panic or undefined behaviour'],
  [
    /memory access/,
    ': a wild pointer or a stack overflow. In C or C++, routing.c.sanitize: true stops at the first bad access',
  ],
  [/call stack/, ': a recursion that is too deep'],
  [
    /signature mismatch|null function|table index/,
    ": a call through a function pointer that is null, wild, or cast from another type. For a cast, give the function the pointer's type, or set routing.c.emulateCasts: true",
  ],
];

/** Answers an import free of charge, or else returns undefined. */
export type Shortcut<Node> = (node: Node, argument: number) => unknown;

/** A metered module, opened on one thread: it makes the nodes' instances, and runs their code one call at a time. */
export class Sandbox<Node extends NodeInstance> {
  /** What the latest `run` cost. */
  lastInstructions = 0;
  #running: Node | undefined;
  readonly #module: WebAssembly.Module;
  readonly #imports: WebAssembly.Imports;

  /** `services` are the ABI's imports, of the module `wanet`. Each has up to six arguments. */
  constructor(
    private readonly metered: MeteredModule,
    services: Record<string, Import<Node>>,
    shortcuts: Record<string, Shortcut<Node>> = {},
  ) {
    this.#module = new WebAssembly.Module(new Uint8Array(metered.bytes));
    const modules = { ...LIBRARY_IMPORTS, wanet: { ...LIBRARY_IMPORTS.wanet, ...services } };
    this.#imports = mapValues(modules, (imports) => mapValues(imports, (serve) => this.#paying(serve)));
    const { wanet } = this.#imports;
    for (const [name, shortcut] of Object.entries(shortcuts)) {
      const paying = wanet[name] as (argument: number) => unknown;
      wanet[name] = (argument: number) => (this.#running && shortcut(this.#running, argument)) ?? paying(argument);
    }
  }

  instantiate(): WebAssembly.Instance {
    try {
      return new WebAssembly.Instance(this.#module, this.#imports);
    } catch (error) {
      if (!(error instanceof RangeError && /memory/i.test(error.message))) throw error;
      throw new HostLostError(`no room for another WebAssembly instance (${messageOf(error)}). ${MORE_INSTANCES}`);
    }
  }

  /**
   * Runs `work`, which calls the node's exports, on a whole budget. A failure is thrown as an Error with the cause and
   * the call stack in its message, and with what was first thrown as its `cause`. `name` is what is being called.
   */
  run<Result>(node: Node, name: string, work: () => Result): Result {
    const budget = this.metered.instructionBudget;
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = STACK_FRAMES;
    this.#running = node;
    node.fuel.value = budget;
    try {
      const result = work();
      this.lastInstructions = budget - node.fuel.value;
      if (this.lastInstructions > budget) throw new Error('out of fuel');
      return result;
    } catch (error) {
      node.flush();
      throw new Error(this.#explain(error, name, node.fuel.value < 0), { cause: error });
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
      this.#running = undefined;
    }
  }

  /** Lets `work`, which must not throw, call the node's exports outside a `run`. */
  within(node: Node, work: () => void): void {
    const running = this.#running;
    this.#running = node;
    work();
    this.#running = running;
  }

  #paying(serve: Import<Node>): (...args: number[]) => unknown {
    return (a, b, c, d, e, f) => {
      const node = this.#running;
      if (!node) throw new Error('it calls wanet before it has started');
      node.charge(IMPORT_INSTRUCTIONS);
      return serve(node, a, b, c, d, e, f);
    };
  }

  #explain(error: unknown, name: string, isOutOfFuel: boolean): string {
    const { lines, instructionBudget } = this.metered;
    const frames = framesOf(error, lines);
    let cause = messageOf(error);
    if (isOutOfFuel) {
      cause = `${name} passed its budget of ${instructionBudget} instructions: an endless loop? If not, raise routing.instructionBudget`;
    } else if (error instanceof WebAssembly.RuntimeError || (error instanceof RangeError && /call stack/.test(cause))) {
      const hint = TRAP_HINTS.find(([pattern]) => pattern.test(cause))?.[1] ?? '';
      cause = `trap in ${frames[0]?.name ?? name} (${cause})${hint}`;
    }
    return cause + formatFrames(frames);
  }
}
