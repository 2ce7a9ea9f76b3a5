import { NO_WRAP } from '../../../math/plane.js';
import { type Key, subkey } from '../../../math/random.js';
import { FREQUENCY_SETS, type Kernel, WAVE, WAVES_PER_LINK, type Waves } from '../../kernel/kernel.js';
import type { Mobility } from '../mobility/mobility.js';
import { Rotation } from './rotation.js';

/** A field repeats after this many of its typical lengths, and resolves 1/4,096 of one. */
const REPEAT_LENGTHS = 2 ** 20;

/** Where the nodes are, at any slot. */
export interface Trajectories {
  nodeCount: number;
  period: number;
  mobility: Mobility;
}

/** One wave: its direction in turns and its cycles a length at either end of a link, and its cycles a slot. */
export interface Wave {
  ends: { turns: number; cyclesPerLength: number }[];
  cyclesPerSlot: number;
}

/**
 * A random field over both ends of a link: a sum of waves cos(2π(k·x_a + l·x_b + f t) + φ), with φ drawn per link.
 * Positions are in 2^−32 of a square that tiles the plane, and k and l in whole cycles across it. So phases are exact
 * in 32-bit integers, and a field has no seam where a torus wraps.
 */
export class PlaneWaves implements Waves {
  readonly table: Int32Array;
  readonly salts: Int32Array;
  readonly places: Int32Array;
  readonly rotation: Rotation;
  private readonly placedAt: Float64Array;
  private readonly side: number;
  private readonly position = { x: 0, y: 0 };

  constructor(
    kernel: Kernel,
    key: Key,
    private readonly trajectories: Trajectories,
    typicalLength: number,
    waveAt: (index: number) => Wave,
  ) {
    const { nodeCount, period } = trajectories;
    const longestSide = REPEAT_LENGTHS * typicalLength;
    this.side = period === NO_WRAP ? longestSide : period / Math.ceil(period / longestSide);
    this.table = kernel.allocate(FREQUENCY_SETS * WAVE.cells).integers;
    this.rotation = new Rotation(this.table);
    this.salts = kernel.allocate(WAVES_PER_LINK).integers;
    this.places = kernel.allocate(2 * nodeCount).integers;
    this.placedAt = new Float64Array(nodeCount).fill(Number.NaN);
    for (let wave = 0; wave < WAVES_PER_LINK; wave++) {
      this.salts[wave] = subkey(key, wave);
      for (let set = 0; set < FREQUENCY_SETS; set++) {
        this.store(set * WAVE.cells + wave, waveAt(set * WAVES_PER_LINK + wave));
      }
    }
  }

  /** Looks up where the ends of `count` links are. Before slot 0 a node stands where it starts. */
  place(ends: Int32Array, count: number, slot: number): void {
    const { places, placedAt, position, side } = this;
    for (let end = 0; end < 2 * count; end++) {
      const node = ends[end];
      if (placedAt[node] === slot) continue;
      placedAt[node] = slot;
      this.trajectories.mobility(node, Math.max(0, slot), position);
      places[2 * node] = (position.x / side) * 2 ** 32;
      places[2 * node + 1] = (position.y / side) * 2 ** 32;
    }
  }

  private store(at: number, { ends, cyclesPerSlot }: Wave): void {
    for (const [end, { turns, cyclesPerLength }] of ends.entries()) {
      const column = at + (end === 0 ? WAVE.firstX : WAVE.secondX);
      this.table[column] = Math.round(this.side * cyclesPerLength * Math.cos(2 * Math.PI * turns));
      this.table[column + WAVES_PER_LINK] = Math.round(this.side * cyclesPerLength * Math.sin(2 * Math.PI * turns));
    }
    this.rotation.add(at + WAVE.frequency, cyclesPerSlot);
  }
}
