import type { Band } from '../../../radios/tuning.js';
import type { Footprint, Propagation } from '../../world/propagation.js';

/** The summed power of one band's frames at a shard's nodes. When the last frame goes, so does what rounding has left. */
export class BandPower {
  private readonly nearPower: Float64Array;
  private readonly nearFrames: Int32Array;
  private readonly farPower: Float64Array;
  private readonly farFrames: Int32Array;
  private readonly cellOf: Int32Array;
  private readonly regionOf: Int32Array;
  private readonly farShareOf: Float64Array | undefined;

  /** `weights` is by node: the share of this band's power that it feels. */
  constructor(
    readonly band: Band,
    readonly weights: Float64Array,
    { cellOf, regionOf, farShareOf, cellCount }: Propagation,
  ) {
    this.cellOf = cellOf;
    this.regionOf = regionOf;
    this.farShareOf = farShareOf;
    this.nearPower = new Float64Array(cellOf.length);
    this.nearFrames = new Int32Array(cellOf.length);
    this.farPower = new Float64Array(cellCount);
    this.farFrames = new Int32Array(cellCount);
  }

  feltAt(node: number): number {
    return this.weights[node] * this.powerAt(node);
  }

  powerAt(node: number): number {
    const { nearPower, farPower, cellOf, regionOf, farShareOf } = this;
    if (farShareOf) return nearPower[node] + farShareOf[node] * (farPower[cellOf[node]] + farPower[regionOf[node]]);
    return nearPower[node] + farPower[cellOf[node]] + farPower[regionOf[node]];
  }

  /** `sign` is 1 as a frame starts, and −1 as it ends. */
  change({ listeners, powers, count, farCells, farPowers, farCount }: Footprint, sign: number): void {
    addTo(this.nearPower, this.nearFrames, listeners, powers, count, sign);
    addTo(this.farPower, this.farFrames, farCells, farPowers, farCount, sign);
  }
}

function addTo(
  sums: Float64Array,
  frames: Int32Array,
  places: Int32Array,
  powers: Float64Array,
  count: number,
  sign: number,
): void {
  for (let index = 0; index < count; index++) {
    const place = places[index];
    const left = frames[place] + sign;
    frames[place] = left;
    sums[place] = left === 0 ? 0 : sums[place] + sign * powers[index];
  }
}
