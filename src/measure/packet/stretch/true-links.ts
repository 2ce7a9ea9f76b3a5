import { lastUpTo } from '../../../math/last-up-to.js';
import { fromDecibels, toDecibels } from '../../../math/radio.js';
import { createRadio } from '../../../radios/catalogue.js';
import { type PacketRadio, sensitivityRatio } from '../../../radios/radio.js';
import { powerRatio, type Tuning } from '../../../radios/tuning.js';
import type { PacketPlan } from '../../../scenario/plan/plan.js';
import { plainKernel } from '../../../truth/kernel/plain-kernel.js';
import { createPropagation, truePower } from '../../../truth/world/create-propagation.js';
import { Footprint, type Propagation } from '../../../truth/world/propagation.js';
import { World } from '../../../truth/world/world.js';
import { type Direction, ExchangeCost } from './exchange-cost.js';

/** No fade lifts a link from this far below the least signal as often as a link needs. */
const HOPELESS_DB = 8;
/** Pricing a link takes about as long as computing this many powers. */
const PRICING_WORK = 4;

/** The links that end at a node: the sender of each, and its cost. */
export type LinksInto = Map<number, number>;

/** The cost of every link at one moment, on its true mean power. Each is worked out when it is first asked for. */
export class TrueLinks {
  /** How many links' powers it has computed. */
  work = 0;
  private slot = 0;
  private known = new Map<number, LinksInto>();
  private readonly world: World;
  private readonly propagation: Propagation;
  private readonly footprint: Footprint;
  /** By a sender's tuning: one for each rate that it could choose. */
  private readonly costs = new Map<Tuning, ExchangeCost[]>();
  private readonly radio: PacketRadio;
  /** The times of a measured file at which some link changes. */
  private readonly changeSeconds: Float64Array | undefined;

  constructor(private readonly plan: PacketPlan) {
    const { site, packet } = plan;
    this.world = new World({ ...plan, fadingLaw: { model: 'none' } }, plainKernel);
    this.propagation = createPropagation(plan, this.world, [...site.ids.keys()]);
    this.footprint = new Footprint(this.propagation.cellCount);
    this.radio = createRadio(packet.radio, packet.linkBudget);
    this.changeSeconds = site.links && Float64Array.from(new Set(site.links.fromSeconds)).sort();
  }

  /** The same for all slots that have the same links. */
  epochOf(slot: number): number {
    const { changeSeconds, plan } = this;
    if (!changeSeconds || !plan.site.links) return this.world.isStatic ? 0 : slot;
    const { startSeconds, endSeconds, loops } = plan.site.links;
    const seconds = startSeconds + slot * plan.scenario.slotSeconds;
    return lastUpTo(changeSeconds, 0, changeSeconds.length, loops ? seconds % endSeconds : seconds);
  }

  moveTo(slot: number): void {
    if (this.epochOf(slot) === this.epochOf(this.slot)) return;
    this.slot = slot;
    this.known = new Map();
    this.world.jumpTo(slot);
    this.work += this.world.x.length;
  }

  into(node: number): LinksInto {
    return this.known.get(node) ?? (this.known.set(node, this.findInto(node)).get(node) as LinksInto);
  }

  /** A link needs its acknowledgements, so its sender is among those whom the node reaches. */
  private findInto(node: number): LinksInto {
    const { propagation, footprint, slot, radio, plan } = this;
    const { tuning } = plan.packet.nodeRadios[node];
    const links: LinksInto = new Map();
    const leastSignal = plan.packet.levels.leastSignal * sensitivityRatio(radio, tuning);
    const hopelessPower = plan.site.links ? 0 : leastSignal / fromDecibels(HOPELESS_DB);
    propagation.spread(node, slot, footprint, powerRatio(tuning, radio.tuning), tuning);
    this.work += footprint.count;
    for (let index = 0; index < footprint.count; index++) {
      if (footprint.powers[index] <= hopelessPower) continue;
      const sender = footprint.listeners[index];
      const cost = this.costOf(sender, node, footprint.powers[index]);
      if (cost < Number.POSITIVE_INFINITY) links.set(sender, cost);
      this.work += PRICING_WORK;
    }
    return links;
  }

  /** At the link's best rate. */
  private costOf(sender: number, node: number, backPower: number): number {
    const { tuning } = this.plan.packet.nodeRadios[sender];
    const power = truePower(this.propagation, sender, node, this.slot, tuning) * powerRatio(tuning, this.radio.tuning);
    let least = Number.POSITIVE_INFINITY;
    if (power === 0) return least;
    const [out, back] = [this.directionOf(sender, node, power), this.directionOf(node, sender, backPower)];
    for (const cost of this.costsOf(tuning)) if (cost.airtimeSlots < least) least = Math.min(least, cost.of(out, back));
    return least;
  }

  /** The quickest first. */
  private costsOf(tuning: Tuning): ExchangeCost[] {
    const known = this.costs.get(tuning);
    if (known) return known;
    const rates = this.radio.choices?.rateMbps;
    const tunings = Array.isArray(rates) ? rates.map((rateMbps) => ({ ...tuning, rateMbps })) : [tuning];
    const costs = tunings
      .map((one) => new ExchangeCost(this.plan, one))
      .sort((a, b) => a.airtimeSlots - b.airtimeSlots);
    this.costs.set(tuning, costs);
    return costs;
  }

  private directionOf(sender: number, listener: number, power: number): Direction {
    const { channel } = this.plan.packet.nodeRadios[sender].tuning;
    return {
      snrDb: toDecibels(power / this.plan.network.noisePower),
      logSurvivalPerSlot: this.propagation.deliveryOf?.(sender, listener, this.slot, channel)?.logSurvivalPerSlot,
    };
  }
}
