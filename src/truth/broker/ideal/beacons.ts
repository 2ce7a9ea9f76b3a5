import { FRAME, OUT_OF_ZONE, OVERHEARD, SIGHTING } from '../../../contracts/batches/frames.js';
import type { Rows } from '../../../contracts/batches/rows.js';
import { LINK } from './channel.js';
import type { Earshot } from './earshot.js';
import { type Estimator, writeEstimate } from './estimator.js';

export interface BeaconObserver {
  heard(listener: number, sender: number): void;
}

export interface BeaconPlan {
  scenario: { knowledge: { pilotSymbols: number | 'perfect' } };
  network: { headerSinr: number; zoneRadius: number };
}

/**
 * Turns solved links into what the radios overhear. Each step is a short loop over all of them, so that the processor
 * works on several at once.
 */
export class Beacons {
  private readonly pilotSymbols: number;
  private readonly network: BeaconPlan['network'];
  private audible = new Int32Array(0);

  constructor(
    { scenario: { knowledge }, network }: BeaconPlan,
    private readonly isWanted: (listener: number) => boolean,
    private readonly estimator: Estimator,
    private readonly earshot: Earshot,
    private readonly observer: BeaconObserver,
  ) {
    this.pilotSymbols = knowledge.pilotSymbols === 'perfect' ? Number.POSITIVE_INFINITY : knowledge.pilotSymbols;
    this.network = network;
  }

  deliver(slot: number, frames: Float64Array, links: Rows, overheard: Rows): void {
    const firstRow = overheard.end;
    this.addSightings(slot, frames, links.cells, this.listAudible(links), overheard);
    this.estimator.estimateOverheard(overheard, firstRow);
    this.markOutOfZone(overheard, firstRow);
  }

  /** Returns their number. A branch on each link would be mispredicted. */
  private listAudible({ cells, end, count: linkCount }: Rows): number {
    if (this.audible.length < linkCount) this.audible = new Int32Array(2 * linkCount);
    const { audible, isWanted } = this;
    const { headerSinr } = this.network;
    let count = 0;
    for (let link = 0; link < end; link += LINK.width) {
      if (!isWanted(cells[link + LINK.listener] | 0)) continue;
      audible[count] = link;
      count += +(cells[link + LINK.sinr] >= headerSinr);
    }
    return count;
  }

  /** With L pilot symbols the noise variance is v = (J + σ²)/(L r^−α) = g/(L·SINR), and the quality 1/√(1 + v). */
  private addSightings(slot: number, frames: Float64Array, links: Float64Array, count: number, overheard: Rows): void {
    let row = overheard.end;
    const cells = overheard.resize(overheard.count + count);
    for (let index = 0; index < count; index++, row += OVERHEARD.width) {
      const link = this.audible[index];
      const frame = links[link + LINK.frame] | 0;
      const gain = links[link + LINK.gain];
      const quality = 1 / Math.sqrt(1 + gain / (this.pilotSymbols * links[link + LINK.sinr]));
      writeEstimate(cells, row, frames[frame + FRAME.sender], slot, gain, quality, slot);
      cells[row + SIGHTING.x] = frames[frame + FRAME.x];
      cells[row + SIGHTING.y] = frames[frame + FRAME.y];
      cells[row + SIGHTING.load] = frames[frame + FRAME.load];
      cells[row + SIGHTING.agentBytesLow] = frames[frame + FRAME.agentBytesLow];
      cells[row + SIGHTING.agentBytesHigh] = frames[frame + FRAME.agentBytesHigh];
      cells[row + OVERHEARD.observer] = links[link + LINK.listener];
    }
  }

  private markOutOfZone({ cells, end }: Rows, firstRow: number): void {
    const squaredRadius = this.network.zoneRadius * this.network.zoneRadius;
    for (let row = firstRow; row < end; row += OVERHEARD.width) {
      const listener = cells[row + OVERHEARD.observer] | 0;
      const sender = cells[row + SIGHTING.subject] | 0;
      const isInZone = this.earshot.believedSquaredDistance(listener, sender) <= squaredRadius;
      if (isInZone) this.observer.heard(listener, sender);
      else cells[row + SIGHTING.gain] = OUT_OF_ZONE;
    }
  }
}
