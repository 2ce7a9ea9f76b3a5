import type { Sighting } from '../../faults/fault.js';
import type { FaultPath } from '../../faults/fault-path.js';
import { type PathLoss, pathGain } from '../../math/radio.js';
import { correlatedGain, type Key, purposeKey, subkey } from '../../math/random.js';
import type { Plan } from '../../plan/plan.js';
import { SIGHTING } from '../../protocol/frames.js';
import type { Rows } from '../../protocol/rows.js';
import type { World } from '../../world/world.js';
import type { Earshot } from './earshot.js';

/**
 * Turns a true gain into what a radio reports: through the pilot's noise, and past the faults. A radio measures power,
 * so its gain is that power over the path loss that it believes: its assumed α, between the two nodes' fixes.
 */
export class Estimator {
  /** The caller sets `observer`, `subject`, the true `gain` and the pilot's `quality`, then calls `estimate`. */
  readonly sighting: Sighting = {
    observer: 0,
    subject: 0,
    isOverheard: false,
    sampleSlot: 0,
    stampSlot: 0,
    hasGain: true,
    gain: Number.NaN,
    pathGain: Number.NaN,
    quality: Number.NaN,
  };
  private readonly key: Key;
  private readonly pathLoss: PathLoss;
  private readonly assumedPathLoss: PathLoss;

  constructor(
    { scenario, network, assumed }: Plan,
    private readonly world: World,
    private readonly faults: FaultPath,
    private readonly earshot: Earshot,
  ) {
    this.key = purposeKey(scenario.seed, 'pilot');
    this.pathLoss = network;
    this.assumedPathLoss = assumed.network;
  }

  /** Appends the sighting to `rows`, all but the beacon's own fields, and returns its row; or −1 if it is lost. */
  estimate(rows: Rows, slot: number, isOverheard: boolean): number {
    const { sighting, faults } = this;
    sighting.isOverheard = isOverheard;
    sighting.sampleSlot = sighting.stampSlot = slot;
    sighting.hasGain = true;
    if (faults.altersSightings) {
      sighting.pathGain = this.truePathGain();
      if (faults.loses(sighting)) return -1;
      faults.retime(sighting);
      if (sighting.sampleSlot !== slot) {
        sighting.gain = this.world.fading.gainOf(sighting.observer, sighting.subject, sighting.sampleSlot);
      }
    }
    if (sighting.quality < 1) {
      const noiseKey = subkey(subkey(subkey(this.key, slot), sighting.observer), sighting.subject);
      sighting.gain = correlatedGain(sighting.gain, sighting.quality, noiseKey);
    }
    if (faults.altersSightings) faults.distort(sighting);
    if (!this.earshot.hasTrueFixes || this.assumedPathLoss.alpha !== this.pathLoss.alpha) {
      sighting.gain *= this.truePathGain() / this.believedPathGain();
    }
    const row = rows.add();
    rows.cells[row + SIGHTING.subject] = sighting.subject;
    rows.cells[row + SIGHTING.heardSlot] = slot;
    rows.cells[row + SIGHTING.gain] = sighting.hasGain ? sighting.gain : Number.NaN;
    rows.cells[row + SIGHTING.quality] = sighting.quality;
    rows.cells[row + SIGHTING.gainSlot] = sighting.stampSlot;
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
