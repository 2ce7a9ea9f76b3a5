import { EVERYONE } from '../../../radios/frames/framing.js';
import { type PacketRadio, sensitivityRatio } from '../../../radios/radio.js';
import { isSameBand, powerRatio, type Tuning } from '../../../radios/tuning.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { Footprint, Propagation } from '../../world/propagation.js';
import { BandPower } from './band-power.js';
import type { AirFrame, LossCause } from './frame.js';

/** No draw is as small as this chance, so a frame that has come down to it is lost. */
const LOG_HOPELESS = Math.log(2 ** -40);

/** Powers are relative to ρ. */
export interface ReceiverSettings {
  radio: PacketRadio;
  noisePower: number;
  /** The weakest frame that can be received: by the noise, or by the chip's sensitivity. */
  leastSignal: number;
  ccaPower: number;
  watchesPeak: boolean;
}

/** A frame at a node that it is for, that wants to overhear it, or whose backoff depends on it. */
export interface Reception {
  readonly listener: number;
  /** Whether the node is told of it. */
  readonly isWanted: boolean;
  readonly tuning: Tuning;
  readonly signal: number;
  readonly noisePower: number;
  /** Added to `logSurvival` for each slot, it gives a lone frame its link's measured delivery ratio. */
  readonly correctionPerSlot: number;
  /** Known before the frame's end. */
  loss: LossCause | undefined;
  /** The logarithm of the chance that it has survived up to `settledSlot`. */
  logSurvival: number;
  settledSlot: number;
}

/**
 * The receivers of one shard: the power at each, and the frame that it is locked onto. A reception is settled whenever
 * a near frame starts or ends, so each bit counts at the SINR of its own slot.
 */
export class Receivers {
  /** By node. Infinity while the radio is off or asleep. */
  readonly deafUntilSlot: Float64Array;
  /** By node: whether it takes frames for others, and until when it takes anybody's acknowledgement. */
  readonly hearsAll: Uint8Array;
  readonly awaitsAckUntilSlot: Float64Array;
  /** By node: what it listens with. */
  readonly tunings: Tuning[];
  /** In the order of their first frames, which is the same in every shard. */
  private readonly bands: BandPower[] = [];
  readonly lockedUntilSlot: Float64Array;
  /** A frame of this power takes a locked radio over, if it starts before that slot. Only where the PHY allows it. */
  private readonly takeoverPower: Float64Array;
  private readonly takeoverUntilSlot: Float64Array;
  /** When the power last fell from the level of carrier sense. */
  private readonly loudUntilSlot: Float64Array;
  /** The strongest frame that it could lock onto in this slot. */
  private readonly strongestStart: Float64Array;
  /** Only where the node or its backoff needs the frame. Nothing depends on whether any other survives. */
  private readonly receptions: (Reception | undefined)[];

  constructor(
    private readonly settings: ReceiverSettings,
    private readonly faults: FaultPath,
    private readonly propagation: Propagation,
  ) {
    const { cellOf } = propagation;
    const byNode = (): Float64Array => new Float64Array(cellOf.length);
    this.tunings = Array.from(cellOf, () => settings.radio.tuning);
    this.deafUntilSlot = byNode().fill(Number.POSITIVE_INFINITY);
    this.hearsAll = new Uint8Array(cellOf.length);
    this.awaitsAckUntilSlot = byNode();
    this.lockedUntilSlot = byNode();
    this.takeoverPower = byNode();
    this.takeoverUntilSlot = byNode();
    this.loudUntilSlot = byNode().fill(-1);
    this.strongestStart = byNode();
    this.receptions = Array.from(cellOf, () => undefined);
  }

  add({ tuning }: AirFrame, footprint: Footprint, slot: number): void {
    const band = this.bandOf(tuning);
    this.settleNear(footprint, slot);
    band.change(footprint, 1);
  }

  remove({ tuning }: AirFrame, footprint: Footprint, slot: number): void {
    this.settleNear(footprint, slot);
    if (this.settings.watchesPeak) this.noteLoud(footprint, slot);
    this.bandOf(tuning).change(footprint, -1);
  }

  /** Of several frames that it could lock onto in one slot, a radio tries the strongest. Offer them all, then lock. */
  offer({ tuning }: AirFrame, { listeners, powers, count }: Footprint): void {
    const { strongestStart, tunings } = this;
    const { phy } = this.settings.radio;
    for (let index = 0; index < count; index++) {
      const node = listeners[index];
      if (powers[index] > strongestStart[node] && phy.canLock(tuning, tunings[node]))
        strongestStart[node] = powers[index];
    }
  }

  /** `hasRivals` says that the slot's frames were offered. */
  lock(frame: AirFrame, footprint: Footprint, receptions: Reception[], slot: number, hasRivals: boolean): void {
    const { strongestStart, propagation, settings, tunings } = this;
    const { listeners, powers, count } = footprint;
    const { startSlot, tuning } = frame;
    const isMeasured = propagation.deliveryOf !== undefined;
    const decodesAll = 'countdown' in settings.radio.mac;
    const leastSignal = settings.leastSignal * sensitivityRatio(settings.radio, tuning);
    const { phy } = settings.radio;
    for (let index = 0; index < count; index++) {
      const listener = listeners[index];
      const signal = powers[index];
      if (signal < leastSignal && !hasRivals && !isMeasured) continue;
      const isStrongest = !hasRivals || (signal === strongestStart[listener] && phy.canLock(tuning, tunings[listener]));
      if (isStrongest && hasRivals) strongestStart[listener] = 0;
      const measured = propagation.deliveryOf?.(frame.sender, listener, startSlot, tuning.channel);
      if (measured ? measured.logSurvivalPerSlot === Number.NEGATIVE_INFINITY : signal < leastSignal) continue;
      // A measured ratio is that of the run's tuning and antennas. From there the error curve follows this frame's.
      const usualSignal = measured
        ? signal / (powerRatio(tuning, settings.radio.tuning) * (measured.gain ?? 1))
        : signal;
      const noisePower = measured
        ? Math.min(settings.noisePower, usualSignal / measured.leastSnr)
        : settings.noisePower;
      const loss = this.whyNotLock(listener, frame, signal, noisePower, isStrongest, slot);
      if (loss === undefined) this.lockOnto(listener, frame, signal);
      const isAddressed = frame.to === listener || frame.to === EVERYONE;
      const isWanted = isAddressed || (loss === undefined && this.overhears(listener, frame));
      if (!isWanted && (loss !== undefined || !decodesAll)) continue;
      const correctionPerSlot = measured
        ? measured.logSurvivalPerSlot - phy.logSurvivalPerSlot(settings.radio.tuning, usualSignal, 0, noisePower)
        : 0;
      const reception = {
        listener,
        isWanted,
        tuning,
        signal,
        noisePower,
        correctionPerSlot,
        loss,
        logSurvival: 0,
        settledSlot: startSlot + phy.safeSlots(tuning),
      };
      receptions.push(reception);
      if (loss === undefined) this.receptions[listener] = reception;
    }
  }

  /** The logarithm of the chance that the frame would have survived the noise, with no other frame and no jammer. */
  logSurvivalAlone({ tuning, startSlot, endSlot }: AirFrame, reception: Reception): number {
    const { listener, signal, noisePower, correctionPerSlot } = reception;
    const { phy } = this.settings.radio;
    const firstSlot = startSlot + phy.safeSlots(tuning);
    const perSlotAt = (noise: number): number => phy.logSurvivalPerSlot(tuning, signal, 0, noise) + correctionPerSlot;
    if (!this.faults.addsNoise) return (endSlot - firstSlot) * perSlotAt(noisePower);
    const noiseIn = (slot: number): number => noisePower + this.faults.noiseAt(listener, slot);
    if (signal < phy.lockSinr(tuning) * noiseIn(startSlot + phy.lockDelaySlots(tuning)))
      return Number.NEGATIVE_INFINITY;
    let [logSurvival, lastNoise, perSlot] = [0, Number.NaN, 0];
    for (let slot = firstSlot; slot < endSlot; slot++) {
      const noise = noiseIn(slot);
      if (noise !== lastNoise) perSlot = perSlotAt(noise);
      lastNoise = noise;
      logSurvival += perSlot;
    }
    return logSurvival;
  }

  /** The frame has ended. */
  release(reception: Reception): void {
    if (this.receptions[reception.listener] === reception) this.receptions[reception.listener] = undefined;
  }

  /** The radio stops listening, and loses the frame that was coming in. */
  deafen(node: number, untilSlot: number): void {
    const reception = this.receptions[node];
    if (reception) reception.loss = 'deaf';
    this.receptions[node] = undefined;
    this.lockedUntilSlot[node] = 0;
    this.deafUntilSlot[node] = untilSlot;
  }

  /** A radio that changes its band loses the frame that was coming in. */
  tune(node: number, tuning: Tuning): void {
    if (!isSameBand(tuning, this.tunings[node])) this.deafen(node, this.deafUntilSlot[node]);
    this.tunings[node] = tuning;
    for (const { band, weights } of this.bands)
      weights[node] = this.settings.radio.phy.interferenceWeight(band, tuning);
  }

  /** What a reading of the channel shows: `powerAt`, and the frames of other spreading factors. */
  channelPowerAt(node: number, slot: number): number {
    const { phy } = this.settings.radio;
    let power = this.powerAt(node, slot);
    for (const band of this.bands) if (phy.leastSirOver?.(this.tunings[node], band.band)) power += band.powerAt(node);
    return power;
  }

  /** Before the faults change. */
  settleAll(slot: number): void {
    for (const reception of this.receptions) if (reception) this.settle(reception.listener, slot);
  }

  isLocked(node: number, slot: number): boolean {
    return this.lockedUntilSlot[node] > slot;
  }

  /** Of all frames and jammers, without the noise. */
  powerAt(node: number, slot: number): number {
    return this.framePower(node) + this.jamming(node, slot);
  }

  /** What carrier sense finds in this one slot. */
  isBusy(node: number, slot: number): boolean {
    if (this.isLocked(node, slot)) return true;
    if (this.deafUntilSlot[node] > slot) return false;
    return this.sensesJammers ? this.powerAt(node, slot) >= this.settings.ccaPower : this.sensesFrames(node);
  }

  /**
   * Carrier sense over the slots before this one. Call it before this slot's frames end or start. Real nodes are not in
   * step, so of the two ties, a frame that ends as the sensing begins and one that starts as it ends, the first counts.
   * Then the gap before an acknowledgement looks clear as often as it does in continuous time.
   */
  wasBusy(node: number, slot: number): boolean {
    const { radio, ccaPower, watchesPeak } = this.settings;
    const firstSlot = slot - (watchesPeak ? radio.phy.senseSlots(this.tunings[node]) : 1);
    if (this.isLocked(node, slot - 1) || (watchesPeak && this.loudUntilSlot[node] >= firstSlot)) return true;
    if (!this.sensesJammers) return this.sensesFrames(node);
    for (let sensed = firstSlot; sensed < slot; sensed++) if (this.powerAt(node, sensed) >= ccaPower) return true;
    return false;
  }

  private get sensesJammers(): boolean {
    return this.faults.addsInterference && !this.settings.radio.phy.sensesOnlyFrames;
  }

  /** Where only frames of its own band are detected, the threshold moves with that band's lock threshold. */
  sensesFrames(node: number): boolean {
    const { radio, ccaPower } = this.settings;
    const { phy } = radio;
    if (!phy.sensesOnlyFrames) return this.framePower(node) >= ccaPower;
    const tuning = this.tunings[node];
    let power = 0;
    for (const band of this.bands) if (phy.canLock(band.band, tuning)) power += band.feltAt(node);
    return power >= ccaPower * (phy.lockSinr(tuning) / phy.lockSinr(radio.tuning));
  }

  private lockOnto(node: number, { startSlot, endSlot, tuning }: AirFrame, signal: number): void {
    const { takeover } = this.settings.radio.phy;
    this.lockedUntilSlot[node] = endSlot;
    if (!takeover) return;
    const displaced = this.receptions[node];
    if (displaced) displaced.loss = 'collided';
    this.receptions[node] = undefined;
    this.takeoverPower[node] = takeover.ratio * signal;
    this.takeoverUntilSlot[node] = startSlot + takeover.withinSlots(tuning);
  }

  private whyNotLock(
    node: number,
    { tuning, startSlot }: AirFrame,
    signal: number,
    noisePower: number,
    isStrongest: boolean,
    slot: number,
  ): LossCause | undefined {
    const { phy } = this.settings.radio;
    if (this.deafUntilSlot[node] > slot || !phy.canLock(tuning, this.tunings[node])) return 'deaf';
    if (this.isLocked(node, slot) && (startSlot >= this.takeoverUntilSlot[node] || signal < this.takeoverPower[node]))
      return 'receiverBusy';
    const locks = isStrongest && signal >= phy.lockSinr(tuning) * (this.powerAt(node, slot) - signal + noisePower);
    return locks && !this.isDrowned(node, tuning, signal) ? undefined : 'collided';
  }

  /** By the frames of any one other spreading factor. */
  private isDrowned(node: number, tuning: Tuning, signal: number): boolean {
    const { bands } = this;
    const { leastSirOver } = this.settings.radio.phy;
    if (!leastSirOver || bands.length === 1) return false;
    return bands.some((band) => signal < leastSirOver(tuning, band.band) * band.powerAt(node));
  }

  private overhears(node: number, { isAck, startSlot }: AirFrame): boolean {
    return this.hearsAll[node] === 1 || (isAck && startSlot < this.awaitsAckUntilSlot[node]);
  }

  private noteLoud({ listeners, count }: Footprint, slot: number): void {
    const { bands, loudUntilSlot } = this;
    const { radio, ccaPower } = this.settings;
    if (bands.length === 1 && !radio.phy.sensesOnlyFrames) {
      const [band] = bands;
      for (let index = 0; index < count; index++)
        if (band.feltAt(listeners[index]) >= ccaPower) loudUntilSlot[listeners[index]] = slot;
      return;
    }
    for (let index = 0; index < count; index++)
      if (this.sensesFrames(listeners[index])) loudUntilSlot[listeners[index]] = slot;
  }

  private settleNear({ listeners, count }: Footprint, slot: number): void {
    const { receptions } = this;
    for (let index = 0; index < count; index++)
      if (receptions[listeners[index]] !== undefined) this.settle(listeners[index], slot);
  }

  private settle(node: number, slot: number): void {
    const { radio } = this.settings;
    const reception = this.receptions[node] as Reception;
    const { tuning, signal, noisePower, settledSlot } = reception;
    if (settledSlot >= slot || (reception.logSurvival < LOG_HOPELESS && reception.correctionPerSlot <= 0)) return;
    if (this.isDrowned(node, tuning, signal)) reception.logSurvival = Number.NEGATIVE_INFINITY;
    const interference = Math.max(0, this.framePower(node) - signal);
    const step = this.faults.addsInterference ? 1 : slot - settledSlot;
    let [lastJamming, perSlot] = [Number.NaN, 0];
    for (let first = settledSlot; first < slot; first += step) {
      const jamming = this.jamming(node, first);
      // The error curve is dear, and recorded noise keeps one level for many slots.
      if (jamming !== lastJamming)
        perSlot = radio.phy.logSurvivalPerSlot(tuning, signal, interference, noisePower + jamming);
      lastJamming = jamming;
      reception.logSurvival += step * perSlot;
    }
    reception.settledSlot = slot;
  }

  private framePower(node: number): number {
    const { bands } = this;
    if (bands.length === 1) return bands[0].feltAt(node);
    let power = 0;
    for (const band of bands) power += band.feltAt(node);
    return power;
  }

  private bandOf(tuning: Tuning): BandPower {
    for (const known of this.bands) if (isSameBand(known.band, tuning)) return known;
    const { phy } = this.settings.radio;
    const weights = Float64Array.from(this.tunings, (listener) => phy.interferenceWeight(tuning, listener));
    const band = new BandPower(tuning, weights, this.propagation);
    this.bands.push(band);
    return band;
  }

  private jamming(node: number, slot: number): number {
    return this.faults.addsInterference ? this.faults.interferenceAt(node, slot, this.tunings[node].channel) : 0;
  }
}
