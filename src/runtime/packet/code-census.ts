import type { LoadedAgent } from '../../hosts/agent/supervised-router.js';
import type { LoadedStack } from '../../hosts/stack/stack-host.js';
import type { PacketCensus } from '../../measure/packet/tallies.js';
import type { PacketNode } from '../../node/packet/state.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';

export type WatchedStack = LoadedStack & { unreadOptions: ReadonlySet<string> };

/** What a shard's stacks and agents have used so far. Both maps go by the plan's index. */
export function codeCensusOf(
  plan: PacketPlan,
  nodes: PacketNode[],
  stacks: ReadonlyMap<number, WatchedStack>,
  agents: ReadonlyMap<number, LoadedAgent>,
): Pick<PacketCensus, 'agents' | 'readOptions'> {
  const agentOptions = [...agents.values()].map(({ settings, unreadOptions }) => ({ ...settings, unreadOptions }));
  return {
    agents: plan.agents.map((_, index) => {
      const askers = nodes.filter(({ address }) => plan.agentOf[address] === index).map(({ stack }) => stack);
      return {
        isAsked: askers.some(({ hasAskedAgent }) => hasAskedAgent),
        hearsEnergy: askers.some(({ router }) => router?.hearsEnergy),
        usage: agents.get(index)?.host.usage?.() ?? null,
      };
    }),
    readOptions: [...stacks.values(), ...agentOptions].flatMap(({ options, unreadOptions }) =>
      Object.keys(options).filter((key) => !unreadOptions.has(key)),
    ),
  };
}
