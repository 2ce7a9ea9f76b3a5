import type { AgentContext } from '../../contracts/agent/agent.js';
import type { Hook } from '../agent-abi/abi.js';
import { firmwareRouter } from '../agent-abi/firmware-router.js';
import type { AgentHost, AgentUsage, HostedRouter } from '../host.js';
import { AGENT_SERVICES } from './imports.js';
import type { MeteredModule } from './meter-module.js';
import { Sandbox } from './sandbox.js';
import { WasmNode } from './wasm-node.js';

export interface PreparedWasm extends MeteredModule {
  kind: 'wasm';
  name: string;
  hooks: Hook[];
  dataBytes: number;
  clockHz: number | null;
}

export async function openWasm(prepared: PreparedWasm): Promise<AgentHost> {
  return new WasmHost(prepared);
}

class WasmHost implements AgentHost {
  readonly name: string;
  readonly #usage = { decisions: 0, instructions: 0, maxInstructions: 0 };
  readonly #nodes = new Set<WasmNode>();
  readonly #sandbox: Sandbox<WasmNode>;

  constructor(private readonly prepared: PreparedWasm) {
    this.name = prepared.name;
    this.#sandbox = new Sandbox(prepared, AGENT_SERVICES);
  }

  create(context: AgentContext): HostedRouter {
    const { pages, hooks, clockHz } = this.prepared;
    const node = new WasmNode(this.#sandbox.instantiate(), pages, context);
    this.#sandbox.run(node, 'a constructor', () => node.construct());
    this.#nodes.add(node);
    let decisionInstructions = 0;
    const call = (hook: Hook): number => {
      const result = this.#sandbox.run(node, `wanet_${hook}`, () => node.invoke(hook));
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

  #countDecision(): number {
    const usage = this.#usage;
    const { lastInstructions } = this.#sandbox;
    usage.decisions++;
    usage.instructions += lastInstructions;
    usage.maxInstructions = Math.max(usage.maxInstructions, lastInstructions);
    return lastInstructions;
  }
}
