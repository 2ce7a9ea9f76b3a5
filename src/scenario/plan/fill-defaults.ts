import type { Network } from '../../contracts/agent/agent.js';
import { MAX_SLOTS } from '../../files/input/values.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario, Scenario } from '../schema.js';
import { LOCATION_AGE_SECONDS } from '../sections/knowledge.js';
import { defaultWindowSlots } from '../sections/measure.js';
import { dopplerHzOf } from './channel-laws.js';
import { DEFAULT_ZONE_NODES } from './physics.js';

/** The defaults that each kind of radio chooses for itself. */
export interface SideDefaults {
  expirySlots: FilledScenario['knowledge']['expirySlots'];
  forwarding: FilledScenario['routing']['forwarding'];
  auditShare: number;
}

/** Fills in the defaults that depend on the layout or on other keys. */
export function fillDefaults(scenario: Scenario, site: Site, network: Network, own: SideDefaults): FilledScenario {
  const { channel, knowledge, routing, measure, slots } = scenario;
  const { fading } = channel;
  const hasDoppler = fading.model !== 'jakes' || fading.carrierHz !== undefined;
  const hasZone = routing.zoneNodes !== undefined || routing.zoneRadius !== undefined;
  const defaultZone =
    site.rangeMetres === undefined ? { zoneNodes: DEFAULT_ZONE_NODES } : { zoneRadius: site.rangeMetres };
  const locationAgeSlots = Math.min(MAX_SLOTS, Math.round(LOCATION_AGE_SECONDS / scenario.slotSeconds));
  return {
    ...scenario,
    mobility: scenario.mobility ?? (site.movement ? { model: 'trace', startSeconds: 0 } : { model: 'static' }),
    channel: {
      ...channel,
      fading: hasDoppler ? fading : { ...fading, dopplerHz: dopplerHzOf(scenario) ?? 0 },
      minDistance: network.minDistance,
    },
    knowledge: {
      ...knowledge,
      expirySlots: knowledge.expirySlots ?? own.expirySlots,
      locationAgeSlots: knowledge.locationAgeSlots ?? locationAgeSlots,
    },
    routing: {
      ...routing,
      ...(hasZone ? {} : defaultZone),
      forwarding: routing.forwarding ?? own.forwarding,
    },
    measure: {
      ...measure,
      windowSlots: measure.windowSlots ?? defaultWindowSlots(slots),
      auditShare: measure.auditShare ?? own.auditShare,
    },
  };
}
