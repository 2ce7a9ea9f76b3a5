import { BUILT_IN_AGENTS } from '../built-in.js';
import type { AgentHost } from './host.js';
import type { PreparedAgent } from './prepare-agent.js';

/** Runs once per agent on each thread that holds nodes. */
export async function openAgent(prepared: PreparedAgent): Promise<AgentHost> {
  return BUILT_IN_AGENTS.get(prepared.name) as AgentHost;
}
