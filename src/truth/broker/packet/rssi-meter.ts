import type { Measurement } from '../../../contracts/batches/primitives.js';
import { toDecibels } from '../../../math/radio.js';
import { EVERYONE } from '../../../radios/frames/framing.js';
import type { PacketRadio } from '../../../radios/radio.js';
import { powerRatio } from '../../../radios/tuning.js';
import type { Sighting } from '../../faults/fault.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { Propagation } from '../../world/propagation.js';
import type { AirFrame } from './frame.js';
import type { RadioLevels } from './levels.js';
import { carriesStackAck } from './stack-ack.js';

/** Keeps a gain of exactly 0 from making a reading infinite. */
const LEAST_POWER = 1e-300;

type MeterSettings = RadioLevels['meter'] & { noisePower: number; radio: PacketRadio };

/** Turns a frame's true power into what a radio reports: past the faults, and through its chip's register. */
export class RssiMeter {
  /** By listener and sender: the last reading since power-on, which stands while a fault gives no new one. */
  private readonly latest: (Map<number, Measurement> | undefined)[] = [];

  constructor(
    private readonly settings: MeterSettings,
    private readonly propagation: Propagation,
    private readonly faults: FaultPath,
  ) {}

  /** At the frame's end. Undefined for a broadcast or an acknowledgement that a fault loses. */
  measure(frame: AirFrame, listener: number, signal: number): Measurement | undefined {
    const { faults, propagation } = this;
    const { sender, startSlot, endSlot } = frame;
    const isAck = frame.isAck || carriesStackAck(frame, this.settings.radio);
    if (isAck && faults.losesAck(sender, listener)) return undefined;
    if (!faults.altersSightings)
      return this.keep(listener, sender, this.reading(listener, signal, endSlot - startSlot, 1));
    const { channel } = frame.tuning;
    const pathGain =
      propagation.meanPower(sender, listener, channel) * powerRatio(frame.tuning, this.settings.radio.tuning);
    const sighting: Sighting = {
      observer: listener,
      subject: sender,
      isOverheard: true,
      sampleSlot: startSlot,
      stampSlot: startSlot,
      hasGain: true,
      gain: signal / pathGain,
      pathGain,
      quality: 1,
    };
    if (frame.to === EVERYONE && !frame.isAck && faults.loses(sighting)) return undefined;
    faults.retime(sighting);
    if (sighting.sampleSlot !== startSlot)
      sighting.gain = propagation.gainAt(sender, listener, sighting.sampleSlot, channel);
    sighting.meanGain = propagation.meanGainAt(sender, listener, sighting.sampleSlot, channel);
    faults.distort(sighting);
    const { gain, hasGain, stampSlot, quality } = sighting;
    const ageSlots = endSlot - stampSlot;
    if (hasGain) return this.keep(listener, sender, this.reading(listener, gain * pathGain, ageSlots, quality));
    // A new neighbour reads as its path loss alone, which says nothing of its channel.
    const standing = this.latest[listener]?.get(sender) ?? this.reading(listener, pathGain, ageSlots, 0);
    return this.keep(listener, sender, { ...standing, isNew: false, ageSlots });
  }

  /** The node has gone off. */
  forget(node: number): void {
    this.latest[node] = undefined;
  }

  dbmAt(node: number, power: number): number {
    const { referenceDbm, floorDbm, offsetsDb, stepDb } = this.settings;
    return Math.max(floorDbm, stepped(referenceDbm + toDecibels(power) + offsetsDb[node], stepDb));
  }

  private keep(listener: number, sender: number, measurement: Measurement): Measurement {
    this.latest[listener] ??= new Map();
    this.latest[listener].set(sender, measurement);
    return measurement;
  }

  /** A chip's offset is in its reading of the noise as well, so the SNR is free of it. */
  private reading(node: number, signal: number, ageSlots: number, quality: number): Measurement {
    const power = Math.max(signal, LEAST_POWER);
    const { noisePower, floorSnrDb, maxSnrDb, snrStepDb, includesNoise, offsetsDb } = this.settings;
    const trueSnrDb = Math.max(floorSnrDb - offsetsDb[node], toDecibels(power / noisePower));
    const snrDb = Math.min(maxSnrDb, stepped(trueSnrDb, snrStepDb));
    return {
      rssiDbm: this.dbmAt(node, includesNoise ? power + noisePower : power),
      snrDb,
      isNew: true,
      ageSlots,
      quality,
    };
  }
}

function stepped(decibels: number, stepDb: number): number {
  return stepDb > 0 ? stepDb * Math.round(decibels / stepDb) : decibels;
}
