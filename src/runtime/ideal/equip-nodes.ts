import { NEVER } from '../../contracts/batches/frames.js';
import type { LocationService } from '../../contracts/batches/message.js';
import { type LoadedAgent, SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { purposeKey, RandomStream, subkey } from '../../math/random.js';
import type { NodeParts } from '../../node/ideal/node.js';
import type { NodeSettings } from '../../node/ideal/settings.js';
import type { Plan } from '../../scenario/plan/plan.js';
import { applicationsFor } from '../../truth/traffic/applications.js';
import { roams } from '../../truth/world/mobility/settings.js';

/** At p = 0.15 about one sleep in a hundred overhears 32 beacons. A huge network trades more wakes for memory. */
const queuedSightingsFor = (nodeCount: number): number => (nodeCount > 50_000 ? 12 : 32);

/** The part of the plan that a node may know. */
export function nodeSettingsOf({ scenario, assumed, site, flows }: Plan): NodeSettings {
  const { knowledge, mac, routing, traffic } = scenario;
  const messages = traffic.model === 'none' ? undefined : traffic;
  const bufferLimit = messages?.bufferLimit ?? NEVER;
  return {
    ...assumed,
    pTx: mac.pTx,
    period: site.period,
    knowledgeMode: knowledge.mode,
    expirySlots: knowledge.expirySlots === 'never' ? NEVER : knowledge.expirySlots,
    queuedSightings: queuedSightingsFor(site.ids.length),
    idleShare: mac.idleShare,
    messageBits: messages?.messageBits ?? 0,
    sourceLimit: Math.min(messages?.buffer ?? 0, bufferLimit),
    bufferLimit,
    lifetimeSlots: messages?.lifetimeSlots ?? NEVER,
    isSaturated: traffic.model === 'saturated',
    nodesRoam: roams(scenario.mobility),
    forwarding: routing.forwarding,
    flowSources: flows.map(({ source }) => source),
  };
}

export function equipNodes(
  plan: Plan,
  addresses: number[],
  loadedAgents: ReadonlyMap<number, LoadedAgent>,
  locations: LocationService,
): NodeParts[] {
  const coinKey = purposeKey(plan.scenario.seed, 'aloha');
  const agentKey = purposeKey(plan.scenario.seed, 'agent');
  const applicationOf = applicationsFor(plan, locations);
  return addresses.map((address) => ({
    address,
    coinKey: subkey(coinKey, address),
    router: new SupervisedRouter(
      loadedAgents.get(plan.agentOf[address]) as LoadedAgent,
      address,
      new RandomStream(subkey(agentKey, address)),
    ),
    application: applicationOf(address),
  }));
}
