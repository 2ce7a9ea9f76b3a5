import { SIGHTING } from '../../contracts/batches/frames.js';
import { type Point, squaredLength } from '../../math/plane.js';
import { pathGain } from '../../math/radio.js';
import type { NodeSettings } from './settings.js';

/** An entry is 40 bytes, as reading tables is the largest cost of a wake. Columns count 4-byte words. */
export const enum ENTRY {
  address = 0,
  heardSlot = 1,
  gainSlot = 2,
  load = 3,
  /** In `floats`. */
  gain = 4,
  quality = 5,
  /** In `doubles`, at half the offset. */
  x = 6,
  y = 8,
  width = 10,
}

/** What a node assumes of a neighbour that it has heard and never measured: the mean gain, worth nothing. */
const UNMEASURED = { gain: 1, quality: 0 };
/** Keeps a wildly distorted gain finite in single precision. */
const MAX_GAIN = 1e38;
const SPARE_ENTRIES = 8;
const MOST_FIRST_ENTRIES = 64;

/** M_j: the latest sighting of each neighbour, by rising address. Its three arrays are views of one memory. */
export class NeighbourTable {
  words: Int32Array;
  floats: Float32Array;
  doubles: Float64Array;
  /** The offset just past the last entry. */
  end = 0;
  /** No entry was last heard before this slot. */
  private heardSinceSlot = 0;

  /** Growing is slow in a large heap, so there is room from the start for a zone somewhat fuller than the mean. */
  constructor(meanZoneNodes: number) {
    this.words = new Int32Array(ENTRY.width * Math.min(MOST_FIRST_ENTRIES, Math.round(meanZoneNodes) + SPARE_ENTRIES));
    this.floats = new Float32Array(this.words.buffer);
    this.doubles = new Float64Array(this.words.buffer);
  }

  learn(sightings: Float64Array, sighting: number): void {
    const address = sightings[sighting + SIGHTING.subject] | 0;
    const entry = this.placeFor(address);
    if (!this.holds(entry, address)) this.insert(entry, address, sightings[sighting + SIGHTING.heardSlot]);
    this.takeBeacon(entry, sightings, sighting);
    this.takeGain(entry, sightings, sighting);
  }

  forget(address: number): void {
    const entry = this.placeFor(address);
    if (!this.holds(entry, address)) return;
    this.words.copyWithin(entry, entry + ENTRY.width, this.end);
    this.end -= ENTRY.width;
  }

  /** Takes the signal alone, and only of a known neighbour. Its old position stays, so the gain makes up for it. */
  refreshSignal(sightings: Float64Array, sighting: number, own: Point, { network, period }: NodeSettings): void {
    const address = sightings[sighting + SIGHTING.subject] | 0;
    const entry = this.placeFor(address);
    if (!this.holds(entry, address)) return;
    const x = sightings[sighting + SIGHTING.x];
    const y = sightings[sighting + SIGHTING.y];
    const oldX = this.doubles[(entry + ENTRY.x) >> 1];
    const oldY = this.doubles[(entry + ENTRY.y) >> 1];
    if (x !== oldX || y !== oldY) {
      sightings[sighting + SIGHTING.gain] *=
        pathGain(squaredLength(x - own.x, y - own.y, period), network) /
        pathGain(squaredLength(oldX - own.x, oldY - own.y, period), network);
    }
    this.takeGain(entry, sightings, sighting);
  }

  /** Ideal knowledge: the table becomes these sightings, which come by rising address. */
  replace(sightings: Float64Array, from: number, to: number): void {
    this.end = ((to - from) / SIGHTING.width) * ENTRY.width;
    if (this.end > this.words.length) this.grow();
    for (let sighting = from, entry = 0; sighting < to; sighting += SIGHTING.width, entry += ENTRY.width) {
      this.open(entry, sightings[sighting + SIGHTING.subject], sightings[sighting + SIGHTING.heardSlot]);
      this.takeBeacon(entry, sightings, sighting);
      this.takeGain(entry, sightings, sighting);
    }
  }

  forgetHeardBefore(slot: number, nowSlot: number): void {
    if (slot <= this.heardSinceSlot) return;
    const { words } = this;
    let kept = 0;
    this.heardSinceSlot = nowSlot;
    for (let entry = 0; entry < this.end; entry += ENTRY.width) {
      if (words[entry + ENTRY.heardSlot] < slot) continue;
      this.heardSinceSlot = Math.min(this.heardSinceSlot, words[entry + ENTRY.heardSlot]);
      if (kept < entry) words.copyWithin(kept, entry, entry + ENTRY.width);
      kept += ENTRY.width;
    }
    this.end = kept;
  }

  clear(): void {
    this.end = 0;
  }

  private takeBeacon(entry: number, sightings: Float64Array, sighting: number): void {
    const { words, doubles } = this;
    words[entry + ENTRY.heardSlot] = sightings[sighting + SIGHTING.heardSlot];
    words[entry + ENTRY.load] = sightings[sighting + SIGHTING.load];
    doubles[(entry + ENTRY.x) >> 1] = sightings[sighting + SIGHTING.x];
    doubles[(entry + ENTRY.y) >> 1] = sightings[sighting + SIGHTING.y];
  }

  private takeGain(entry: number, sightings: Float64Array, sighting: number): void {
    const gainSlot = sightings[sighting + SIGHTING.gainSlot];
    const gain = sightings[sighting + SIGHTING.gain];
    if (!Number.isNaN(gainSlot)) this.words[entry + ENTRY.gainSlot] = gainSlot;
    if (Number.isNaN(gain)) return;
    this.floats[entry + ENTRY.gain] = Math.min(gain, MAX_GAIN);
    this.floats[entry + ENTRY.quality] = sightings[sighting + SIGHTING.quality];
  }

  /** A binary search is slower here, as its cache misses come one after another. */
  private placeFor(address: number): number {
    const { words, end } = this;
    let entry = 0;
    while (entry < end && words[entry + ENTRY.address] < address) entry += ENTRY.width;
    return entry;
  }

  private holds(entry: number, address: number): boolean {
    return entry < this.end && this.words[entry + ENTRY.address] === address;
  }

  private insert(entry: number, address: number, slot: number): void {
    if (this.end === this.words.length) this.grow();
    if (entry < this.end) this.words.copyWithin(entry + ENTRY.width, entry, this.end);
    this.end += ENTRY.width;
    this.open(entry, address, slot);
  }

  private open(entry: number, address: number, slot: number): void {
    this.words[entry + ENTRY.address] = address;
    this.words[entry + ENTRY.gainSlot] = slot;
    this.floats[entry + ENTRY.gain] = UNMEASURED.gain;
    this.floats[entry + ENTRY.quality] = UNMEASURED.quality;
  }

  private grow(): void {
    const words = new Int32Array(ENTRY.width * (Math.ceil((1.5 * this.end) / ENTRY.width) + SPARE_ENTRIES));
    words.set(this.words);
    [this.words, this.floats, this.doubles] = [words, new Float32Array(words.buffer), new Float64Array(words.buffer)];
  }
}
