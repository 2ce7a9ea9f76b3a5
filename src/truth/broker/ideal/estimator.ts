import { OVERHEARD, SIGHTING } from '../../../contracts/batches/frames.js';
import type { Rows } from '../../../contracts/batches/rows.js';
import { type PathLoss, pathGain } from '../../../math/radio.js';
import { correlatedGain, type Key, purposeKey, subkey } from '../../../math/random.js';
import type { Sighting } from '../../faults/fault.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { World } from '../../world/world.js';
import type { Earshot } from './earshot.js';

export interface EstimatorPlan {
  scenario: { seed: number };
  network: PathLoss;
  assumed: { network: PathLoss };
}

/**
 * Turns a true gain into what a radio reports: through the pilot's noise, and past the faults. A radio measures power,
 * so its gain is that power over the path loss that it believes: its assumed α, between the two nodes' fixes.
 */
export class Estimator {
  private readonly sighting: Sighting = {
    observer: 0,
    subject: 0,
    isOverheard: false,
    sampleSlot: 0,
    stampSlot: 0,
    hasGain: true,
    gain: Number.NaN,
    pathGain: Number.NaN,
    meanGain: Number.NaN,
    quality: Number.NaN,
  };
  private readonly key: Key;
  private readonly pathLoss: PathLoss;
  private readonly assumedPathLoss: PathLoss;
  private slot = 0;
  private slotKey: Key = 0;

  constructor(
    { scenario, network, assumed }: EstimatorPlan,
    private readonly world: World,
    private readonly faults: FaultPath,
    private readonly earshot: Earshot,
  ) {
    this.key = purposeKey(scenario.seed, 'pilot');
    this.pathLoss = network;
    this.assumedPathLoss = assumed.network;
  }

  /** Whether the pilot's noise is all that stands between the truth and an estimate in this slot. */
  get isFaultless(): boolean {
    return !this.faults.altersSightings && this.believesTruePathLoss;
  }

  private get believesTruePathLoss(): boolean {
    return this.earshot.hasTrueFixes && this.assumedPathLoss.alpha === this.pathLoss.alpha;
  }

  beginSlot(slot: number): void {
    this.slot = slot;
    this.slotKey = subkey(this.key, slot);
  }

  /** Replaces the true gains in the rows from `firstRow` on by estimates, and takes out the rows that are lost. */
  estimateOverheard(overheard: Rows, firstRow: number): void {
    if (this.isFaultless) {
      this.addPilotNoise(overheard, firstRow);
      return;
    }
    const { cells, end } = overheard;
    overheard.end = firstRow;
    for (let row = firstRow; row < end; row += OVERHEARD.width)
      if (this.estimate(cells, row, cells[row + OVERHEARD.observer] | 0, true)) overheard.addFrom(cells, row);
  }

  /** Replaces the true gain in one sighting by its estimate. False if the sighting is lost. */
  estimate(cells: Float64Array, row: number, observer: number, isOverheard: boolean): boolean {
    const { sighting, faults, slot } = this;
    const { fading } = this.world;
    const subject = cells[row + SIGHTING.subject] | 0;
    sighting.observer = observer;
    sighting.subject = subject;
    sighting.gain = cells[row + SIGHTING.gain];
    sighting.quality = cells[row + SIGHTING.quality];
    sighting.isOverheard = isOverheard;
    sighting.sampleSlot = sighting.stampSlot = slot;
    sighting.hasGain = true;
    if (faults.altersSightings) {
      sighting.pathGain = this.truePathGain();
      if (faults.loses(sighting)) return false;
      faults.retime(sighting);
      sighting.meanGain = fading.shadowOf(observer, subject, sighting.sampleSlot);
      if (sighting.sampleSlot !== slot) sighting.gain = fading.gainOf(observer, subject, sighting.sampleSlot);
    }
    if (sighting.quality < 1)
      sighting.gain = correlatedGain(sighting.gain, sighting.quality, this.pilotKeyOf(observer, subject));
    if (faults.altersSightings) faults.distort(sighting);
    if (!this.believesTruePathLoss) sighting.gain *= this.truePathGain() / this.believedPathGain();
    const gain = sighting.hasGain ? sighting.gain : Number.NaN;
    writeEstimate(cells, row, subject, slot, gain, sighting.quality, sighting.stampSlot);
    return true;
  }

  private addPilotNoise({ cells, end }: Rows, firstRow: number): void {
    for (let row = firstRow; row < end; row += OVERHEARD.width) {
      const quality = cells[row + SIGHTING.quality];
      const key = this.pilotKeyOf(cells[row + OVERHEARD.observer] | 0, cells[row + SIGHTING.subject] | 0);
      if (quality < 1) cells[row + SIGHTING.gain] = correlatedGain(cells[row + SIGHTING.gain], quality, key);
    }
  }

  private pilotKeyOf(observer: number, subject: number): Key {
    return subkey(subkey(this.slotKey, observer), subject);
  }

  private truePathGain(): number {
    return pathGain(this.world.squaredDistance(this.sighting.observer, this.sighting.subject), this.pathLoss);
  }

  private believedPathGain(): number {
    const { observer, subject } = this.sighting;
    return pathGain(this.earshot.believedSquaredDistance(observer, subject), this.assumedPathLoss);
  }
}

/** A sighting's columns, all but the beacon's own. */
export function writeEstimate(
  cells: Float64Array,
  row: number,
  subject: number,
  heardSlot: number,
  gain: number,
  quality: number,
  gainSlot: number,
): void {
  cells[row + SIGHTING.subject] = subject;
  cells[row + SIGHTING.heardSlot] = heardSlot;
  cells[row + SIGHTING.gain] = gain;
  cells[row + SIGHTING.quality] = quality;
  cells[row + SIGHTING.gainSlot] = gainSlot;
}
