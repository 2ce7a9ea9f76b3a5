import type { View } from '../../contracts/agent/agent.js';
import { ViewBuilder } from '../../contracts/agent/view.js';
import { perNetwork } from '../../contracts/toolkit/per-network.js';
import { correlationAtAge } from '../../math/fading-law.js';
import { type Point, wrapOffset } from '../../math/plane.js';
import { fromDecibels, pathGain } from '../../math/radio.js';
import type { Link } from './link-table.js';
import type { PacketNode, PacketSettings } from './state.js';

const builderFor = perNetwork((network) => new ViewBuilder(network));

/** M_j for an agent: the neighbours that have announced a position in the zone, and have not been silent too long. */
export function viewOf(
  { table, platform: { settings } }: PacketNode,
  slot: number,
  { x, y }: Point,
  isOffered?: (address: number) => boolean,
): View {
  const { network, period, fadingLaw } = settings;
  const view = builderFor(network);
  view.begin(slot, x, y);
  for (const link of table.byAddress(slot)) {
    const { announced } = link;
    if (!announced || slot - link.heardSlot > announced.lifetimeSlots || isOffered?.(link.address) === false) continue;
    const [dx, dy] = [wrapOffset(announced.x - x, period), wrapOffset(announced.y - y, period)];
    if (dx * dx + dy * dy > network.zoneRadius ** 2) continue;
    const ageSlots = Math.max(0, slot - link.measuredSlot);
    const correlation = correlationAtAge(fadingLaw, ageSlots) * link.quality;
    view.add(link.address, dx, dy, gainOf(link, dx * dx + dy * dy, settings), ageSlots, correlation, announced.load);
  }
  return view.finish();
}

/** The measured power over the path loss that the node believes in. */
export function gainOf({ rssiDbm }: Link, squaredDistance: number, { facts, network }: PacketSettings): number {
  return (fromDecibels(rssiDbm - facts.noiseFloorDbm) * network.noisePower) / pathGain(squaredDistance, network);
}
