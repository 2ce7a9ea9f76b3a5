import type { AgentHost } from '../code/host.js';
import { BUILT_IN_AGENTS } from './built-in-agents.js';
import type { PreparedAgent } from './prepare-agent.js';

/** Runs once per agent on each thread that holds nodes. The caller closes the host. */
export async function openAgent(prepared: PreparedAgent): Promise<AgentHost> {
  switch (prepared.kind) {
    case 'built-in':
      return BUILT_IN_AGENTS.get(prepared.name) as AgentHost;
    case 'module':
      return (await import('../module/module-host.js')).openModule(prepared);
    case 'wasm':
      return (await import('./wasm-agent.js')).openWasm(prepared);
    case 'process':
      return (await import('./process-agent.js')).openProcess(prepared);
  }
}
