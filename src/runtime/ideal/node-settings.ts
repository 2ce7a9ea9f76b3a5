import { NEVER } from '../../contracts/batches/frames.js';
import type { NodeSettings } from '../../node/ideal/settings.js';
import type { Plan } from '../../scenario/plan/plan.js';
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
