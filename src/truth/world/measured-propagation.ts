import { invert } from '../../math/minimise.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { arrivalChance, exposedSlots } from '../../radios/phys/phy.js';
import type { PacketRadio } from '../../radios/radio.js';
import type { Tuning } from '../../radios/tuning.js';
import type { Fading } from './fading/fading.js';
import { type LinkSchedule, linkBetween, NONE, rowAt, scheduleOn } from './link-schedule.js';
import type { Footprint, MeasuredDelivery, Propagation } from './propagation.js';

/** No SNR makes a frame certain to arrive, so a ratio of 1 goes by this one. */
const SURE_CHANCE = 0.9999;
const SEARCHED_DB = 40;
/** Keeps a frame above the lock threshold through rounding. */
const SPARE_DB = 1e-6;

/** Powers from a file, times any fading. A node that the file gives no link from the sender gets nothing. */
export class MeasuredPropagation implements Propagation {
  /** Nothing is far. */
  readonly cellCount = 1;
  readonly cellOf: Int32Array;
  readonly regionOf: Int32Array;
  private readonly deliveries = new Map<number, MeasuredDelivery>();

  constructor(
    private readonly links: LinkSchedule,
    private readonly fading: Fading,
    private readonly radio: PacketRadio,
    private readonly isOurs: Uint8Array,
  ) {
    this.cellOf = this.regionOf = new Int32Array(isOurs.length);
  }

  spread(sender: number, slot: number, footprint: Footprint, power = 1, tuning?: Tuning): void {
    const { isOurs, fading } = this;
    const links = scheduleOn(this.links, tuning?.channel);
    const [first, end] = [links.firstLinkOf[sender], links.firstLinkOf[sender + 1]];
    footprint.count = footprint.farCount = 0;
    footprint.reserve(end - first);
    for (let link = first; link < end; link++) {
      const listener = links.listenerOf[link];
      const mean = isOurs[listener] ? power * this.powerOf(links, link, slot) : 0;
      if (mean === 0) continue;
      footprint.listeners[footprint.count] = listener;
      footprint.powers[footprint.count++] = mean * fading.gainOf(sender, listener, slot, tuning?.channel);
    }
  }

  /** That of its first row that was heard. A later row is a change of gain, which a CSI fault can delay or freeze. */
  meanPower(sender: number, listener: number, channel?: number): number {
    const links = scheduleOn(this.links, channel);
    const { firstRowOf, powers } = links;
    const link = linkBetween(links, sender, listener);
    return powers.subarray(firstRowOf[link], firstRowOf[link + 1]).find((power) => power > 0) ?? 0;
  }

  gainAt(sender: number, listener: number, slot: number, channel?: number): number {
    return this.rowGainAt(sender, listener, slot, channel) * this.fading.gainOf(sender, listener, slot, channel);
  }

  meanGainAt(sender: number, listener: number, slot: number, channel?: number): number {
    return this.rowGainAt(sender, listener, slot, channel) * this.fading.shadowOf(sender, listener, slot);
  }

  deliveryOf(sender: number, listener: number, slot: number, channel?: number): MeasuredDelivery | undefined {
    const { radio, deliveries } = this;
    const links = scheduleOn(this.links, channel);
    const ratio =
      links.deliveryRatios[rowAt(links, linkBetween(links, sender, listener), slot * radio.phy.slotSeconds)];
    if (Number.isNaN(ratio)) return undefined;
    return deliveries.get(ratio) ?? deliveries.set(ratio, this.deliveryFor(ratio)).get(ratio);
  }

  private rowGainAt(sender: number, listener: number, slot: number, channel: number | undefined): number {
    const links = scheduleOn(this.links, channel);
    const power = this.powerOf(links, linkBetween(links, sender, listener), Math.max(0, slot));
    return power / this.meanPower(sender, listener, channel);
  }

  private powerOf(links: LinkSchedule, link: number, slot: number): number {
    const row = rowAt(links, link, slot * this.radio.phy.slotSeconds);
    return row === NONE ? 0 : links.powers[row];
  }

  private deliveryFor(ratio: number): MeasuredDelivery {
    const { radio, links } = this;
    const lockDb = toDecibels(radio.phy.lockSinr(radio.tuning));
    const chanceAt = (snrDb: number): number => arrivalChance(radio, fromDecibels(snrDb), links.frameBytes);
    const snrDb = invert(chanceAt, Math.min(ratio, SURE_CHANCE), lockDb, lockDb + SEARCHED_DB);
    return {
      logSurvivalPerSlot: Math.log(ratio) / exposedSlots(radio.phy, radio.tuning, links.frameBytes),
      leastSnr: fromDecibels(snrDb + SPARE_DB),
    };
  }
}
