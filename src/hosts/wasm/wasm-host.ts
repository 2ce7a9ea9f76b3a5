import { messageOf } from '../../errors.js';
import type { AgentContext } from '../../routing/contract.js';
import type { Hook } from '../firmware/abi.js';
import { firmwareRouter } from '../firmware/firmware-router.js';
import { type AgentHost, type AgentUsage, type HostedRouter, HostLostError } from '../host.js';
import { IMPORT_INSTRUCTIONS, importsFor } from './imports.js';
import { WasmNode } from './wasm-node.js';

export interface PreparedWasm {
  kind: 'wasm';
  name: string;
  /** Metered. */
  bytes: Uint8Array;
  hooks: Hook[];
  /** The module's own memory, before it grows. */
  pages: number;
  dataBytes: number;
  instructionBudget: number;
  clockHz: number | null;
}

export const MORE_INSTANCES = 'To run more, set the environment variable NODE_OPTIONS=--disable-wasm-trap-handler';

const TRAP_HINTS: [RegExp, string][] = [
  [/unreachable/, ': abort, a panic or undefined behaviour'],
  [/memory access/, ': a wild pointer or a stack overflow'],
];

export async function openWasm(prepared: PreparedWasm): Promise<AgentHost> {
  return new WasmHost(prepared, await WebAssembly.compile(new Uint8Array(prepared.bytes)));
}

class WasmHost implements AgentHost {
  readonly name: string;
  readonly #usage = { decisions: 0, instructions: 0, maxInstructions: 0 };
  readonly #nodes = new Set<WasmNode>();
  #running!: WasmNode;
  #lastInstructions = 0;
  readonly #imports = importsFor(() => {
    this.#running.fuel.value -= IMPORT_INSTRUCTIONS;
    return this.#running;
  });

  constructor(
    private readonly prepared: PreparedWasm,
    private readonly module: WebAssembly.Module,
  ) {
    this.name = prepared.name;
  }

  create(context: AgentContext): HostedRouter {
    const { pages, hooks, clockHz } = this.prepared;
    const node = new WasmNode(this.#instantiate(), pages, context);
    this.#run(node, 'constructors');
    this.#nodes.add(node);
    let decisionInstructions = 0;
    const call = (hook: Hook): number => {
      const result = this.#run(node, hook);
      if (hook === 'choose' || hook === 'route') decisionInstructions = this.#countDecision();
      return result;
    };
    const router = firmwareRouter({ argumentWords: () => node.argumentWords(), call }, hooks, context.network);
    if (clockHz !== null) router.lastDecisionSeconds = () => decisionInstructions / clockHz;
    router.dispose = () => this.#nodes.delete(node);
    return router;
  }

  usage(): AgentUsage {
    let grownBytes = 0;
    for (const node of this.#nodes) grownBytes = Math.max(grownBytes, node.grownBytes());
    return { ...this.#usage, memoryBytesPerNode: this.prepared.dataBytes + grownBytes };
  }

  #instantiate(): WebAssembly.Instance {
    try {
      return new WebAssembly.Instance(this.module, this.#imports);
    } catch (error) {
      throw new HostLostError(`no room for another WebAssembly instance (${messageOf(error)}). ${MORE_INSTANCES}`);
    }
  }

  #run(node: WasmNode, hook: Hook | 'constructors'): number {
    const budget = this.prepared.instructionBudget;
    this.#running = node;
    node.fuel.value = budget;
    let result = 0;
    try {
      result = node.invoke(hook);
    } catch (error) {
      if (node.fuel.value >= 0) throw explainTrap(error, hook);
    }
    this.#lastInstructions = budget - node.fuel.value;
    if (this.#lastInstructions <= budget) return result;
    throw new Error(
      `${nameOf(hook)} passed its budget of ${budget} instructions: an endless loop? If not, raise routing.instructionBudget`,
    );
  }

  #countDecision(): number {
    const usage = this.#usage;
    usage.decisions++;
    usage.instructions += this.#lastInstructions;
    usage.maxInstructions = Math.max(usage.maxInstructions, this.#lastInstructions);
    return this.#lastInstructions;
  }
}

function nameOf(hook: Hook | 'constructors'): string {
  return hook === 'constructors' ? 'a constructor' : `wanet_${hook}`;
}

function explainTrap(error: unknown, hook: Hook | 'constructors'): unknown {
  if (!(error instanceof WebAssembly.RuntimeError || error instanceof RangeError)) return error;
  const innermost = /at (?:\S+\.wasm\.)?(\S+) \(wasm:/.exec(error.stack ?? '')?.[1] ?? nameOf(hook);
  const hint = TRAP_HINTS.find(([pattern]) => pattern.test(error.message))?.[1] ?? '';
  return new Error(`trap in ${innermost} (${error.message})${hint}`);
}
