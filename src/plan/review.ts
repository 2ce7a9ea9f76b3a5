/** What only shows once the layout is known: sizes that cannot run, and settings that make a result misleading. */

import type { Place } from '../input/place.js';
import { groundOf } from '../layouts/ground.js';
import { positionsAt } from '../layouts/position-at.js';
import { meanZoneNodes, toDecibels } from '../math/radio.js';
import { grouped } from '../output/counts.js';
import type { Network } from '../routing/contract.js';
import type { FilledScenario } from '../scenario/schema.js';
import type { Site } from '../world/site.js';

const MAX_TABLE_ENTRIES = 30_000_000;
const MAX_MESSAGES = 50_000_000;
const MAX_WINDOWS = 10_000;
/** Powers stay within 10^±250, which leaves room for gains and sums in double precision. */
const MAX_POWER_DIGITS = 250;
const SLIVER_SHARE = 0.1;
const MOST_AREA_CHANGE = 1.5;

const short = (value: number): number => Number(value.toPrecision(3));

export function checkNetwork(network: Network, place: Place): void {
  const { zoneRadius, minDistance } = network;
  if (minDistance >= zoneRadius)
    throw place.at('channel', 'minDistance').error(`must be below the zone radius, ${short(zoneRadius)}`);
  checkPathLoss(network, place.at('channel', 'alpha'));
}

export function checkPathLoss({ alpha, zoneRadius, minDistance }: Network, placeOfAlpha: Place): void {
  if (alpha * Math.max(Math.abs(Math.log10(zoneRadius)), Math.abs(Math.log10(minDistance))) > MAX_POWER_DIGITS) {
    throw placeOfAlpha.error(
      `path loss overflows for lengths from ${short(minDistance)} to ${short(zoneRadius)}: use another unit`,
    );
  }
}

export function checkSize(scenario: FilledScenario, site: Site, network: Network, place: Place): void {
  const { traffic, measure, slots, mobility } = scenario;
  const nodes = site.ids.length;
  const entries = nodes * Math.min(nodes, meanZoneNodes(network));
  if (entries > MAX_TABLE_ENTRIES) {
    throw place
      .at('routing')
      .error(`the zones would hold ${grouped(entries)} neighbours in all; the limit is ${grouped(MAX_TABLE_ENTRIES)}`);
  }
  if (traffic.model === 'saturated' && nodes * traffic.buffer > MAX_MESSAGES) {
    throw place
      .at('traffic', 'buffer')
      .error(`the nodes would hold ${grouped(nodes * traffic.buffer)} messages; the limit is ${grouped(MAX_MESSAGES)}`);
  }
  if (traffic.model === 'saturated' && traffic.buffer > (traffic.bufferLimit ?? traffic.buffer)) {
    throw place
      .at('traffic', 'bufferLimit')
      .error(`is below traffic.buffer, ${traffic.buffer}, which a saturated source fills`);
  }
  if (slots / measure.windowSlots > MAX_WINDOWS) {
    throw place.at('measure', 'windowSlots').error(`gives more than ${grouped(MAX_WINDOWS)} windows`);
  }
  if (mobility.model === 'trace' && !site.movement)
    throw place.at('mobility', 'model').error('is trace, but the layout has no movement');
}

export function warningsFor(scenario: FilledScenario, site: Site, network: Network): string[] {
  const { slots, warmupSlots, slotSeconds, mobility } = scenario;
  const warnings: string[] = [];
  if (2 * network.zoneRadius > site.period)
    warnings.push('the zone is wider than the torus, so it holds too few nodes: raise meanNodes');
  const spacing = Math.min(network.zoneRadius, network.density ** -0.5);
  const spacingSnrDb = toDecibels(spacing ** -network.alpha / network.noisePower);
  if (spacingSnrDb < -40) {
    warnings.push(
      `a neighbour ${short(spacing)} away has an SNR of ${grouped(spacingSnrDb)} dB, so little will be heard: channel.snrDb holds at distance 1`,
    );
  }
  if (mobility.model === 'trace' && site.movement) {
    const { durationSeconds, loops } = site.movement;
    const runSeconds = (warmupSlots + slots) * slotSeconds;
    const coveredSeconds = loops
      ? runSeconds
      : Math.max(0, Math.min(runSeconds, durationSeconds - mobility.startSeconds));
    if (coveredSeconds < SLIVER_SHARE * durationSeconds) {
      warnings.push(
        `the run covers only ${short(coveredSeconds)} s of the trace's ${short(durationSeconds)} s: raise slots or slotSeconds, or set mobility.startSeconds`,
      );
    }
  }
  const roamed = scenario.topology.area === undefined ? roamedArea(scenario, site) : site.area;
  if (Math.max(roamed / site.area, site.area / roamed) > MOST_AREA_CHANGE) {
    warnings.push(
      `the nodes start on an area of ${short(site.area)} and go on to cover ${short(roamed)}, but ADORP, eeR and the zone go by the first: set topology.area`,
    );
  }
  return warnings;
}

/** Waypoints fill the layout's bounds. A trace is looked at a few times along the run. */
function roamedArea(
  { mobility, slots, warmupSlots, slotSeconds }: FilledScenario,
  { area, bounds, movement }: Site,
): number {
  if (mobility.model === 'waypoint') return Math.max(area, (bounds.right - bounds.left) * (bounds.top - bounds.bottom));
  if (mobility.model !== 'trace' || !movement) return area;
  const areaAt = (share: number): number =>
    groundOf(positionsAt(movement, mobility.startSeconds + (warmupSlots + share * slots) * slotSeconds)).area;
  return (areaAt(1 / 6) + areaAt(1 / 2) + areaAt(5 / 6)) / 3;
}
