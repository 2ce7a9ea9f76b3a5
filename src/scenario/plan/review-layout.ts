/** Where the layout, the nodes' movement and the settings do not fit each other. Each warning gives settings that end it. */

import { footprintOf } from '../../files/layouts/footprint.js';
import { moves, positionsAt } from '../../files/layouts/position-at.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario } from '../schema.js';
import { short } from './review.js';
import { withoutStrays } from './site-footprint.js';
import { type Reach, roundedUp } from './split-network.js';

const SLIVER_SHARE = 0.1;
const MOST_AREA_CHANGE = 1.5;
/** Enough to join nearly all nodes of a random layout, though the longest links are poor. */
const ADVISED_NEIGHBOURS = 20;

/** The default density suits the ideal radio, whose lengths have no unit. */
export function densityWarning({ topology: { poisson } }: FilledScenario, { range }: Reach): string | undefined {
  const advised = Number((ADVISED_NEIGHBOURS / (Math.PI * range ** 2)).toPrecision(1));
  if (poisson?.density !== 1 || advised >= 1) return undefined;
  const hops = Math.sqrt(2 * poisson.meanNodes) <= range ? ', so every node reaches every other' : '';
  return `topology.poisson.density is 1, its default, which on a packet radio is one node a square metre. A link reaches ${short(range)} m${hops}. For about ${ADVISED_NEIGHBOURS} nodes in range: --set topology.poisson.density=${advised}`;
}

/** Beyond `mostAdvisedSlots`, it advises a longer slot as the way through a trace. */
export function sliverWarning(
  { mobility, slots, warmupSlots, slotSeconds }: FilledScenario,
  { movement }: Site,
  mostAdvisedSlots = Number.POSITIVE_INFINITY,
): string | undefined {
  if (mobility.model !== 'trace' || !movement) return undefined;
  const { durationSeconds, loops, tracks } = movement;
  const runSeconds = (warmupSlots + slots) * slotSeconds;
  // A log may keep a clock that starts long before its first record.
  const firstSeconds = loops
    ? 0
    : tracks.filter(moves).reduce((first, { timesSeconds }) => Math.min(first, timesSeconds[0]), durationSeconds);
  const spanSeconds = durationSeconds - firstSeconds;
  const endSeconds = Math.min(mobility.startSeconds + runSeconds, durationSeconds);
  const coveredSeconds = loops ? runSeconds : Math.max(0, endSeconds - Math.max(mobility.startSeconds, firstSeconds));
  if (coveredSeconds >= SLIVER_SHARE * spanSeconds) return undefined;
  const isTooLong = spanSeconds / slotSeconds > mostAdvisedSlots;
  const length = isTooLong
    ? `slots=${slots} --set slotSeconds=${roundedUp(spanSeconds / slots)}`
    : `seconds=${roundedUp(spanSeconds)}`;
  const start = mobility.startSeconds === firstSeconds ? '' : ` --set mobility.startSeconds=${firstSeconds}`;
  return `the run covers only ${short(coveredSeconds)} s of the trace's ${short(spanSeconds)} s. Choose another part with mobility.startSeconds, or run it all with --set ${length}${start}`;
}

export function roamingWarning(scenario: FilledScenario, site: Site): string | undefined {
  if (scenario.topology.area !== undefined || site.isCovered) return undefined;
  const roamed = roamedArea(scenario, site);
  if (Math.max(roamed / site.area, site.area / roamed) <= MOST_AREA_CHANGE) return undefined;
  return `the nodes start on an area of ${short(site.area)} and go on to cover ${short(roamed)}, but ADORP, eeR and the zone go by the first. To go by the second: --set topology.area=${short(roamed)}`;
}

/** Waypoints fill the layout's bounds. A trace is looked at a few times along the run. */
function roamedArea(
  { mobility, slots, warmupSlots, slotSeconds }: FilledScenario,
  { area, bounds, movement, strays = [] }: Site,
): number {
  if (mobility.model === 'waypoint') return Math.max(area, (bounds.right - bounds.left) * (bounds.top - bounds.bottom));
  if (mobility.model !== 'trace' || !movement) return area;
  const areaAt = (share: number): number => {
    const positions = positionsAt(movement, mobility.startSeconds + (warmupSlots + share * slots) * slotSeconds);
    return footprintOf(withoutStrays(positions, strays)).area;
  };
  return (areaAt(1 / 6) + areaAt(1 / 2) + areaAt(5 / 6)) / 3;
}
