import type { Agent } from './contract.js';

const agents: Agent[] = [];

export const BUILT_IN_AGENTS: ReadonlyMap<string, Agent> = new Map(agents.map((agent) => [agent.name, agent]));
