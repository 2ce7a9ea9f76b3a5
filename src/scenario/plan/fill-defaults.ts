import type { Network } from '../../contracts/agent/agent.js';
import { MAX_SLOTS } from '../../files/input/values.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario, Scenario } from '../schema.js';
import { LOCATION_AGE_SECONDS } from '../sections/knowledge.js';
import { defaultWindowSlots } from '../sections/measure.js';
import { dopplerHzOf } from './channel-laws.js';
import { DEFAULT_ZONE_NODES } from './physics.js';

/** At p = 0.15 a neighbour at the zone's edge is heard about one time in ten, so it seldom expires by chance. */
const EXPIRY_BEACONS = 75;
/** Auditing a decision costs more than making it; this many give coverage to about 0.1%. */
const AUDITED_DECISIONS = 10_000;
const LEAST_AUDIT_SHARE = 1 / 64;

/** Fills in the defaults that depend on the layout or on other keys. */
export function fillDefaults(scenario: Scenario, site: Site, network: Network): FilledScenario {
  const { channel, knowledge, routing, traffic, measure, mac, slots } = scenario;
  const { fading } = channel;
  const hasDoppler = fading.model !== 'jakes' || fading.carrierHz !== undefined;
  const hasZone = routing.zoneNodes !== undefined || routing.zoneRadius !== undefined;
  const defaultZone =
    site.rangeMetres === undefined ? { zoneNodes: DEFAULT_ZONE_NODES } : { zoneRadius: site.rangeMetres };
  const isLight = traffic.model === 'flows' || traffic.model === 'poisson';
  const expirySlots = Math.min(MAX_SLOTS, Math.round(EXPIRY_BEACONS / (mac.pTx * mac.idleShare)));
  const locationAgeSlots = Math.min(MAX_SLOTS, Math.round(LOCATION_AGE_SECONDS / scenario.slotSeconds));
  const auditShare = Math.min(1, Math.max(LEAST_AUDIT_SHARE, AUDITED_DECISIONS / (site.ids.length * slots * mac.pTx)));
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
      expirySlots: knowledge.expirySlots ?? expirySlots,
      locationAgeSlots: knowledge.locationAgeSlots ?? locationAgeSlots,
    },
    routing: {
      ...routing,
      ...(hasZone ? {} : defaultZone),
      forwarding: routing.forwarding ?? (isLight ? 'queue-aware' : 'opportunistic'),
    },
    measure: {
      ...measure,
      windowSlots: measure.windowSlots ?? defaultWindowSlots(slots),
      auditShare: measure.auditShare ?? auditShare,
    },
  };
}
