import type { AgentUsage } from '../hosts/code/host.js';
import { ratioOrNull } from '../math/statistics.js';
import { totalOf } from '../math/sums.js';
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

function costOf(usages: AgentUsage[]): Pick<AgentResult, 'cost'> {
  if (usages.length === 0) return {};
  const all = (key: keyof AgentUsage): number[] => usages.map((usage) => usage[key]);
  const meanInstructions = ratioOrNull(totalOf(all('instructions')), totalOf(all('decisions')));
  const [maxInstructions, memoryBytesPerNode] = [
    Math.max(...all('maxInstructions')),
    Math.max(...all('memoryBytesPerNode')),
  ];
  return { cost: { meanInstructions, maxInstructions, memoryBytesPerNode } };
}
