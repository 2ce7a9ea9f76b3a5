import type { AgentUsage } from '../hosts/code/host.js';
import { ratioOrNull } from '../math/statistics.js';
import type { Plan } from '../scenario/plan/plan.js';
import type { AgentResult } from './result.js';

/** `usage` is by shard, then by agent. */
export function agentResultsOf({ agents }: Plan, usage: (AgentUsage | null)[][]): AgentResult[] {
  return agents.map(({ reference, nodeCount }, agent) => ({
    agent: reference,
    nodes: nodeCount,
    ...costOf(usage.flatMap((ofShard) => ofShard[agent] ?? [])),
  }));
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

function costOf(usages: AgentUsage[]): Pick<AgentResult, 'cost'> {
  if (usages.length === 0) return {};
  const all = (key: keyof AgentUsage): number[] => usages.map((usage) => usage[key]);
  const meanInstructions = ratioOrNull(sumOf(all('instructions')), sumOf(all('decisions')));
  const [maxInstructions, memoryBytesPerNode] = [
    Math.max(...all('maxInstructions')),
    Math.max(...all('memoryBytesPerNode')),
  ];
  return { cost: { meanInstructions, maxInstructions, memoryBytesPerNode } };
}
