import { toDecibels } from '../../../math/radio.js';
import type { Tuning } from '../../../radios/tuning.js';
import type { PacketPlan } from '../../../scenario/plan/plan.js';
import { createPropagation, truePower } from '../../../truth/world/create-propagation.js';
import type { Propagation } from '../../../truth/world/propagation.js';
import type { World } from '../../../truth/world/world.js';

/** What an exact radio would read of a frame sent with the power that its sender is set to. */
export class LinkTruth {
  private readonly propagation: Propagation;

  constructor(
    private readonly plan: PacketPlan,
    world: World,
  ) {
    this.propagation = createPropagation(plan, world, []);
  }

  /** With the nodes where the world has them. NaN for a measured link that is silent. */
  dbm(sender: number, listener: number, slot: number, tuning: Tuning): number {
    const power = truePower(this.propagation, sender, listener, slot, tuning);
    const { levels, linkBudget, nodeRadios } = this.plan.packet;
    const dbmAt1 = levels.meter.referenceDbm + nodeRadios[sender].tuning.txPowerDbm - linkBudget.txPowerDbm;
    return power > 0 ? dbmAt1 + toDecibels(power) : Number.NaN;
  }
}
