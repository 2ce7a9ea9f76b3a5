import { SIGHTING } from '../../../contracts/batches/frames.js';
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

  /** Appends a sighting to `rows`, all but the beacon's own fields, and returns its row; or −1 if it is lost. */
  estimate(
    rows: Rows,
    slot: number,
    observer: number,
    subject: number,
    gain: number,
    quality: number,
    isOverheard: boolean,
  ): number {
    if (this.isFaultless) {
      const row = rows.add();
      writeEstimate(
        rows.cells,
        row,
        subject,
        slot,
        this.throughPilot(gain, quality, slot, observer, subject),
        quality,
        slot,
      );
      return row;
    }
    const { sighting } = this;
    sighting.observer = observer;
    sighting.subject = subject;
    sighting.gain = gain;
    sighting.quality = quality;
    sighting.isOverheard = isOverheard;
    return this.estimatePastFaults(rows, slot);
  }

  private throughPilot(gain: number, quality: number, slot: number, observer: number, subject: number): number {
    return quality < 1
      ? correlatedGain(gain, quality, subkey(subkey(subkey(this.key, slot), observer), subject))
      : gain;
  }

  private estimatePastFaults(rows: Rows, slot: number): number {
    const { sighting, faults } = this;
    sighting.sampleSlot = sighting.stampSlot = slot;
    sighting.hasGain = true;
    if (faults.altersSightings) {
      sighting.pathGain = this.truePathGain();
      if (faults.loses(sighting)) return -1;
      faults.retime(sighting);
      sighting.meanGain = this.world.fading.shadowOf(sighting.observer, sighting.subject, sighting.sampleSlot);
      if (sighting.sampleSlot !== slot) {
        sighting.gain = this.world.fading.gainOf(sighting.observer, sighting.subject, sighting.sampleSlot);
      }
    }
    sighting.gain = this.throughPilot(sighting.gain, sighting.quality, slot, sighting.observer, sighting.subject);
    if (faults.altersSightings) faults.distort(sighting);
    if (!this.believesTruePathLoss) {
      sighting.gain *= this.truePathGain() / this.believedPathGain();
    }
    const row = rows.add();
    const gain = sighting.hasGain ? sighting.gain : Number.NaN;
    writeEstimate(rows.cells, row, sighting.subject, slot, gain, sighting.quality, sighting.stampSlot);
    return row;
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
