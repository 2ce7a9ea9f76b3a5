import { basename } from 'node:path';
import type { AgentContext } from '../../contracts/agent/agent.js';
import { InputError, messageOf } from '../../errors.js';
import { type AgentHost, type AgentUsage, type HostedRouter, IS_A_STACK } from '../code/host.js';
import type { HostSettings } from '../code/settings.js';
import { type MeteredModule, meterModule } from '../wasm/meter-module.js';
import { tryOut } from '../wasm/prepare-wasm.js';
import { Sandbox } from '../wasm/sandbox.js';
import { ABI_VERSION, HOOKS, type Hook, wrongVersion } from './abi.js';
import { firmwareRouter } from './firmware-router.js';
import { AGENT_SERVICES, ARGUMENT_PAGES, WasmNode } from './wasm-node.js';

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
    const call = (hook: Hook, _wordCount: number, slot?: number): number => {
      const result = this.#sandbox.run(node, `wanet_${hook}`, () => node.invoke(hook, slot));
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

/** Checks a module against the ABI, meters it, and adds the pages that wanet passes arguments in. */
export function prepareWasm(original: Uint8Array<ArrayBuffer>, file: string, settings: HostSettings): PreparedWasm {
  try {
    const { instructionBudget, clockHz = null } = settings;
    if (Buffer.from(original).includes('wanet_stack_abi_version')) throw new Error(IS_A_STACK);
    const services = Object.keys(AGENT_SERVICES);
    const metered = meterModule(original, {
      instructionBudget,
      extraPages: ARGUMENT_PAGES,
      services,
      header: 'wanet.h',
    });
    const hooks = hooksOf(metered);
    const { version, dataBytes } = tryOut(new Sandbox(metered, AGENT_SERVICES), metered, 'wanet_abi_version');
    if (version !== ABI_VERSION) throw new Error(wrongVersion(version));
    return { ...metered, kind: 'wasm', name: basename(file), hooks, dataBytes, clockHz };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error)}`);
  }
}

function hooksOf({ functions }: MeteredModule): Hook[] {
  if (!functions.includes('wanet_choose') && !functions.includes('wanet_route')) {
    throw new Error('missing export wanet_choose or wanet_route. In C, include "wanet.h" and define one there');
  }
  if (!functions.includes('wanet_abi_version')) {
    throw new Error(`missing export wanet_abi_version, a function that returns ${ABI_VERSION}`);
  }
  return HOOKS.filter((hook) => functions.includes(`wanet_${hook}`));
}
