import { InputError } from '../../errors.js';
import { checkIds } from '../../files/input/check-ids.js';
import type { Place } from '../../files/input/place.js';
import type { Selection } from '../../files/input/values.js';
import { type PreparedAgent, prepareAgent } from '../../hosts/agent/prepare-agent.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import { type Key, purposeKey, subkey } from '../../math/random.js';
import { isInRegion, pickNodes } from '../../truth/faults/selection.js';
import type { Site } from '../../truth/world/site.js';
import type { Scenario } from '../schema.js';

export interface PlannedAgent {
  /** As the scenario names it. */
  reference: string;
  nodeCount: number;
  code: PreparedAgent;
}

export interface AgentAssignment {
  agents: PlannedAgent[];
  /** By address: an index into `agents`. */
  agentOf: Int32Array;
}

/** Who runs what: `routing.agent`, then each group in turn, then a listed node's own agent. */
export async function planAgents(
  scenario: Scenario,
  site: Site,
  place: Place,
  permissions: CodePermissions = {},
): Promise<AgentAssignment> {
  const { routing, topology } = scenario;
  const fallback = { reference: routing.agent, place: place.at('routing', 'agent') };
  const roles = site.ids.map(() => fallback);
  for (const [index, group] of routing.groups.entries()) {
    if (group.agent === undefined) continue;
    const role = { reference: group.agent, place: place.at('routing', 'groups', index, 'agent') };
    for (const node of membersOfGroup(scenario, index, site, place)) roles[node] = role;
  }
  for (const [node, { agent }] of (topology.nodes ?? []).entries()) {
    if (agent !== undefined) roles[node] = { reference: agent, place: place.at('topology', 'nodes', node, 'agent') };
  }
  const agents: PlannedAgent[] = [];
  for (const [reference, role] of new Map(roles.map((role) => [role.reference, role]))) {
    const nodeCount = roles.filter((other) => other.reference === reference).length;
    const code = await prepareAgent(reference, routing, { ...permissions, nodeCount }).catch((error) => {
      throw error instanceof InputError ? role.place.error(error.message) : error;
    });
    agents.push({ reference, nodeCount, code });
  }
  return {
    agents,
    agentOf: Int32Array.from(roles, (role) => agents.findIndex(({ reference }) => reference === role.reference)),
  };
}

export function membersOfGroup({ routing, seed }: Scenario, index: number, site: Site, place: Place): number[] {
  const key = subkey(purposeKey(seed, 'group'), index);
  return membersOf(routing.groups[index], key, site, place.at('routing', 'groups', index));
}

/** A region goes by where the nodes start. */
export function membersOf(group: Selection, key: Key, site: Site, place: Place): number[] {
  checkIds(group.nodes, site.ids, place.at('nodes'));
  const isPicked = pickNodes(group, site.ids, key);
  return [...isPicked.keys()].filter(
    (node) => isPicked[node] && isInRegion(group.region, { x: site.x[node], y: site.y[node] }, site.period),
  );
}
