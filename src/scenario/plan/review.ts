/** What only shows once the layout is known: sizes that cannot run. */

import type { Network } from '../../contracts/agent/agent.js';
import type { Place } from '../../files/input/place.js';
import { grouped } from '../../files/output/counts.js';
import { meanZoneNodes } from '../../math/radio.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario } from '../schema.js';

const MAX_TABLE_ENTRIES = 32_000_000;
const MAX_MESSAGES = 50_000_000;
const MAX_WINDOWS = 10_000;
/** Powers stay within 10^±250, which leaves room for gains and sums in double precision. */
const MAX_POWER_DIGITS = 250;

export const short = (value: number): number => Number(value.toPrecision(3));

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
  if ('drainSlots' in traffic && (traffic.drainSlots ?? 0) >= slots) {
    throw place
      .at('traffic', traffic.drainSeconds === undefined ? 'drainSlots' : 'drainSeconds')
      .error("leaves no time for messages: it is part of the run's length, and must be shorter");
  }
  if (slots / measure.windowSlots > MAX_WINDOWS) {
    throw place.at('measure', 'windowSlots').error(`gives more than ${grouped(MAX_WINDOWS)} windows`);
  }
  if (mobility.model === 'trace' && !site.movement)
    throw place.at('mobility', 'model').error('is trace, but the layout has no movement');
}
