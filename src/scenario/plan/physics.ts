/** From a scenario's keys to the numbers of the model. */

import type { Network } from '../../contracts/agent/agent.js';
import { defaultMinDistance, fromDecibels } from '../../math/radio.js';
import type { LinkBudget } from '../../radios/radio.js';
import type { Site } from '../../truth/world/site.js';
import type { Scenario } from '../schema.js';

export const DEFAULT_ZONE_NODES = 30;

/** ρ/σ² at distance 1, or null without noise. */
export function snrDbOf({ channel: { snrDb, linkBudget } }: Scenario): number | null {
  if (!linkBudget) return snrDb ?? null;
  const { txPowerDbm, lossAt1mDb, noiseFloorDbm } = linkBudget as LinkBudget;
  return txPowerDbm - lossAt1mDb - noiseFloorDbm;
}

export function networkOf(
  scenario: Scenario,
  { density, rangeMetres, closestDistance }: Pick<Site, 'density' | 'rangeMetres' | 'closestDistance'>,
): Network {
  const { channel, routing, mac, knowledge, slotSeconds } = scenario;
  const radiusFor = (zoneNodes: number): number => Math.sqrt(zoneNodes / (Math.PI * density));
  const fallback = routing.zoneNodes === undefined ? rangeMetres : undefined;
  const zoneRadius = routing.zoneRadius ?? fallback ?? radiusFor(routing.zoneNodes ?? DEFAULT_ZONE_NODES);
  const snrDb = snrDbOf(scenario);
  return {
    alpha: channel.alpha,
    pTx: mac.pTx,
    density,
    zoneRadius,
    noisePower: snrDb === null ? 0 : fromDecibels(-snrDb),
    headerSinr: fromDecibels(knowledge.headerSinrDb),
    minDistance: channel.minDistance ?? defaultMinDistance(density, zoneRadius, closestDistance),
    slotSeconds,
  };
}
