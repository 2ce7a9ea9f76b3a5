/** Bits × metres a second: the counterparts of ADORP and eeR on a packet radio. */

import { type Point, squaredLength } from '../../math/plane.js';
import { ratioOrNull } from '../../math/statistics.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { createMobility } from '../../truth/world/mobility/create-mobility.js';
import type { Mobility } from '../../truth/world/mobility/mobility.js';

/** Over the measured time. Both are null where nodes have no positions. */
export interface TransportFigures {
  /** A message's bits × the hop's length, for each unicast that brought it to a node. Null if only broadcasts did. */
  bitMetresPerSecond: number | null;
  /** A delivered message's bits × the distance between its two ends when it was made. */
  deliveredBitMetresPerSecond: number | null;
}

/** Call it in an order that does not depend on the shards. */
export class TransportMeter {
  private hopMetres = 0;
  private deliveredMetres = 0;
  private readonly mobility: Mobility;
  private readonly ends: [Point, Point] = [
    { x: 0, y: 0 },
    { x: 0, y: 0 },
  ];

  constructor(private readonly plan: PacketPlan) {
    this.mobility = createMobility(plan.scenario, plan.site);
  }

  hopped(from: number, to: number, slot: number): void {
    if (slot >= this.plan.scenario.warmupSlots) this.hopMetres += this.metresBetween(from, to, slot);
  }

  delivered(
    { source, destination, bornSlot }: Record<'source' | 'destination' | 'bornSlot', number>,
    slot: number,
  ): void {
    if (slot >= this.plan.scenario.warmupSlots)
      this.deliveredMetres += this.metresBetween(source, destination, bornSlot);
  }

  describe(measuredSlots: number): TransportFigures {
    const { site, packet, scenario } = this.plan;
    const perSecond = (metres: number): number | null =>
      site.isGraphLayout ? null : ratioOrNull(8 * packet.payloadBytes * metres, measuredSlots * scenario.slotSeconds);
    return {
      bitMetresPerSecond: this.hopMetres === 0 && this.deliveredMetres > 0 ? null : perSecond(this.hopMetres),
      deliveredBitMetresPerSecond: perSecond(this.deliveredMetres),
    };
  }

  private metresBetween(from: number, to: number, slot: number): number {
    const [one, other] = this.ends;
    this.mobility(from, slot, one);
    this.mobility(to, slot, other);
    return Math.sqrt(squaredLength(other.x - one.x, other.y - one.y, this.plan.site.period));
  }
}
