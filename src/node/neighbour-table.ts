import { SIGHTING } from '../protocol/frames.js';
import { Rows } from '../protocol/rows.js';

const WIDTH = SIGHTING.width;
/** What a node assumes of a neighbour that it has heard and never measured: the mean gain, worth nothing. */
const UNMEASURED = { gain: 1, quality: 0 };

/** M_j: the latest sighting of each neighbour, by rising address. */
export class NeighbourTable {
  readonly entries = new Rows(WIDTH, 0);
  /** No entry was last heard before this slot. */
  private heardSinceSlot = 0;

  learn(sightings: Float64Array, sighting: number): void {
    const address = sightings[sighting + SIGHTING.subject];
    const entry = this.placeFor(address);
    if (!this.holds(entry, address)) this.insert(entry, sightings[sighting + SIGHTING.heardSlot]);
    const { cells } = this.entries;
    for (let column = 0; column <= SIGHTING.heardSlot; column++) cells[entry + column] = sightings[sighting + column];
    this.takeGain(entry, sightings, sighting);
  }

  /** Takes the gain alone, and only of a neighbour that is already known. */
  refreshGain(sightings: Float64Array, sighting: number): void {
    const address = sightings[sighting + SIGHTING.subject];
    const entry = this.placeFor(address);
    if (this.holds(entry, address)) this.takeGain(entry, sightings, sighting);
  }

  /** Ideal knowledge: the table becomes these sightings, which come by rising address. */
  replace(sightings: Float64Array, from: number, to: number): void {
    this.entries.clear();
    for (let sighting = from; sighting < to; sighting += WIDTH) this.entries.addFrom(sightings, sighting);
  }

  forgetHeardBefore(slot: number, nowSlot: number): void {
    if (slot <= this.heardSinceSlot) return;
    const { entries } = this;
    let kept = 0;
    this.heardSinceSlot = nowSlot;
    for (let entry = 0; entry < entries.end; entry += WIDTH) {
      const heardSlot = entries.cells[entry + SIGHTING.heardSlot] | 0;
      if (heardSlot < slot) continue;
      this.heardSinceSlot = Math.min(this.heardSinceSlot, heardSlot);
      if (kept < entry) entries.cells.copyWithin(kept, entry, entry + WIDTH);
      kept += WIDTH;
    }
    entries.end = kept;
  }

  private takeGain(entry: number, sightings: Float64Array, sighting: number): void {
    const { cells } = this.entries;
    const gainSlot = sightings[sighting + SIGHTING.gainSlot];
    if (!Number.isNaN(gainSlot)) cells[entry + SIGHTING.gainSlot] = gainSlot;
    if (Number.isNaN(sightings[sighting + SIGHTING.gain])) return;
    cells[entry + SIGHTING.gain] = sightings[sighting + SIGHTING.gain];
    cells[entry + SIGHTING.quality] = sightings[sighting + SIGHTING.quality];
  }

  private placeFor(address: number): number {
    const { cells, end } = this.entries;
    let entry = 0;
    while (entry < end && cells[entry + SIGHTING.subject] < address) entry += WIDTH;
    return entry;
  }

  private holds(entry: number, address: number): boolean {
    return entry < this.entries.end && this.entries.cells[entry + SIGHTING.subject] === address;
  }

  private insert(entry: number, slot: number): void {
    const last = this.entries.add();
    const { cells } = this.entries;
    cells.copyWithin(entry + WIDTH, entry, last);
    cells[entry + SIGHTING.gain] = UNMEASURED.gain;
    cells[entry + SIGHTING.quality] = UNMEASURED.quality;
    cells[entry + SIGHTING.gainSlot] = slot;
  }
}
