import { squaredLength, wrapOffset } from '../../math/plane.js';
import { fromDecibels, type PathLoss, pathGain } from '../../math/radio.js';
import type { Tuning } from '../../radios/tuning.js';
import type { FadingBatch } from '../kernel/kernel.js';
import { BOX } from './space-tree.js';
import type { World } from './world.js';

/** A node is far when it would need a fade this far up, and three deviations of shadowing, to lock onto the frame. */
const FAR_MARGIN_DB = 12;
const FAR_SHADOWING_SIGMAS = 3;
/** From twice that distance on, this many leaves count as one region. */
const LEAVES_IN_A_REGION = 8;

/** Where nothing moves, senders' mean powers are kept, until they are this many. Each takes 12 bytes. */
const MOST_KEPT_POWERS = 2 ** 20;

type MeanPowers = Pick<Footprint, 'listeners' | 'powers' | 'farCells' | 'farPowers'>;

/** Where one frame's power lands, relative to ρ: on each near node of the shard, and as a mean on each far cell. */
export class Footprint {
  count = 0;
  farCount = 0;
  listeners = new Int32Array(0);
  powers = new Float64Array(0);
  readonly farCells: Int32Array;
  readonly farPowers: Float64Array;

  constructor(cellCount: number) {
    this.farCells = new Int32Array(cellCount);
    this.farPowers = new Float64Array(cellCount);
  }

  copy(): MeanPowers {
    const { count, farCount } = this;
    return {
      listeners: this.listeners.slice(0, count),
      powers: this.powers.slice(0, count),
      farCells: this.farCells.slice(0, farCount),
      farPowers: this.farPowers.slice(0, farCount),
    };
  }

  restore({ listeners, powers, farCells, farPowers }: MeanPowers): void {
    this.count = 0;
    this.reserve(listeners.length);
    this.listeners.set(listeners);
    this.powers.set(powers);
    this.farCells.set(farCells);
    this.farPowers.set(farPowers);
    this.count = listeners.length;
    this.farCount = farCells.length;
  }

  /** Makes room for this many more listeners. */
  reserve(count: number): void {
    if (this.count + count <= this.listeners.length) return;
    const [listeners, powers] = [new Int32Array(2 * (this.count + count)), new Float64Array(2 * (this.count + count))];
    listeners.set(this.listeners);
    powers.set(this.powers);
    [this.listeners, this.powers] = [listeners, powers];
  }
}

/** A link's measured delivery ratio, which takes the place of the radio's error curve for a lone frame. */
export interface MeasuredDelivery {
  logSurvivalPerSlot: number;
  /** The SNR at which the curve gives that ratio. A link that seems to have less must have had less noise. */
  leastSnr: number;
  /** What the link's antennas add to the power that was measured. Left out: nothing. */
  gain?: number;
}

/** How frames reach one shard's nodes. */
export interface Propagation {
  readonly cellCount: number;
  /** By node: the two cells whose far power it gets, its own and a wider one around that. */
  readonly cellOf: Int32Array;
  readonly regionOf: Int32Array;
  /** By node: the share of its cells' power that it gets. Left out: all of it. */
  readonly farShareOf?: Float64Array;
  /** The gains are those of the frame's first slot, and hold to its end. `power` is relative to the run's own. */
  spread(sender: number, slot: number, footprint: Footprint, power: number, tuning?: Tuning): void;
  /** A link's power in any slot is its `meanPower` now times its `gainAt` that slot. The CSI faults act on the gain. */
  meanPower(sender: number, listener: number, channel?: number): number;
  gainAt(sender: number, listener: number, slot: number, channel?: number): number;
  /** That gain without the fading: the shadowing, and what has changed since in the path. */
  meanGainAt(sender: number, listener: number, slot: number, channel?: number): number;
  /** For a node in the footprint of that slot. */
  deliveryOf?(sender: number, listener: number, slot: number, channel?: number): MeasuredDelivery | undefined;
}

/** Path loss, shadowing and fading. The cells are those of the space tree. */
export class ModelledPropagation implements Propagation {
  readonly cellCount: number;
  readonly cellOf: Int32Array;
  readonly regionOf: Int32Array;
  private readonly regions: number[];
  private readonly leavesInARegion: number;
  /** By leaf: this shard's nodes in it. */
  private readonly nodesIn: Int32Array[] = [];
  private readonly gains: FadingBatch;
  private readonly squaredFarDistance: number;
  /** By sender, for frames of the run's own reach. */
  private readonly kept = new Map<number, MeanPowers>();
  private keptPowers = 0;

  /**
   * `leastSignal` is the weakest that can be received; at 0 nothing is far. `reachOf` gives how many times weaker a frame
   * of a tuning may be.
   */
  constructor(
    private readonly world: World,
    private readonly pathLoss: PathLoss,
    addresses: readonly number[],
    leastSignal: number,
    private readonly reachOf: (tuning: Tuning) => number = () => 1,
  ) {
    const { tree, fading } = world;
    const isOurs = new Set(addresses);
    this.cellCount = tree.cellCount;
    this.cellOf = new Int32Array(world.x.length);
    for (let leaf = tree.firstLeaf; leaf < tree.cellCount; leaf++) {
      this.nodesIn[leaf] = tree.order.slice(tree.start[leaf], tree.end[leaf]).filter((node) => isOurs.has(node));
      for (const node of this.nodesIn[leaf]) this.cellOf[node] = leaf;
    }
    // A lone leaf is its own region, and holds the sender, so it is never far.
    this.leavesInARegion = Math.min(LEAVES_IN_A_REGION, tree.firstLeaf);
    this.regionOf = this.cellOf.map((leaf) => leaf / this.leavesInARegion);
    this.regions = [...new Set(addresses.map((node) => this.regionOf[node]))];
    this.gains = fading.batchFor(addresses.length);
    const marginDb = FAR_MARGIN_DB + FAR_SHADOWING_SIGMAS * fading.shadowingSigmaDb;
    this.squaredFarDistance = (leastSignal / fromDecibels(marginDb)) ** (-2 / pathLoss.alpha);
  }

  spread(sender: number, slot: number, footprint: Footprint, power = 1, tuning?: Tuning): void {
    const { fading, isStatic } = this.world;
    const reach = tuning ? power * this.reachOf(tuning) : power;
    if (isStatic && reach === 1) this.recallMeans(sender, footprint);
    else this.spreadMeans(sender, reach, footprint);
    if (fading.isFlat && power === 1) return;
    const { listeners, powers, count } = footprint;
    const { gains } = this.gains;
    fading.fillAround(this.gains, sender, listeners, count, slot, tuning?.channel);
    for (let index = 0; index < count; index++) powers[index] *= gains[index] * power;
    if (power !== 1) for (let index = 0; index < footprint.farCount; index++) footprint.farPowers[index] *= power;
  }

  meanPower(sender: number, listener: number): number {
    return pathGain(this.world.squaredDistance(sender, listener), this.pathLoss);
  }

  gainAt(sender: number, listener: number, slot: number, channel?: number): number {
    return this.pathChange(sender, listener, slot) * this.world.fading.gainOf(sender, listener, slot, channel);
  }

  meanGainAt(sender: number, listener: number, slot: number): number {
    return this.pathChange(sender, listener, slot) * this.world.fading.shadowOf(sender, listener, slot);
  }

  /** The path gain in that slot over the one now. */
  private pathChange(sender: number, listener: number, slot: number): number {
    const then = this.world.squaredDistanceAt(sender, listener, slot);
    const now = this.world.squaredDistance(sender, listener);
    return then === now ? 1 : pathGain(then, this.pathLoss) / pathGain(now, this.pathLoss);
  }

  private recallMeans(sender: number, footprint: Footprint): void {
    const kept = this.kept.get(sender);
    if (kept) footprint.restore(kept);
    else this.spreadMeans(sender, 1, footprint);
    if (kept || this.keptPowers >= MOST_KEPT_POWERS) return;
    this.kept.set(sender, footprint.copy());
    this.keptPowers += footprint.count + footprint.farCount;
  }

  private spreadMeans(sender: number, reach: number, footprint: Footprint): void {
    const { leavesInARegion } = this;
    const squaredFarDistance = this.squaredFarDistance * (reach === 1 ? 1 : reach ** (2 / this.pathLoss.alpha));
    footprint.count = footprint.farCount = 0;
    for (const region of this.regions) {
      if (this.addIfFar(sender, region, 4 * squaredFarDistance, footprint)) continue;
      for (let leaf = region * leavesInARegion; leaf < (region + 1) * leavesInARegion; leaf++)
        if (!this.addIfFar(sender, leaf, squaredFarDistance, footprint))
          this.addNear(sender, this.nodesIn[leaf], footprint);
    }
  }

  private addIfFar(sender: number, cell: number, squaredDistance: number, footprint: Footprint): boolean {
    const { x, y, period, tree, fading } = this.world;
    const { boxes } = tree;
    const box = cell * BOX.width;
    const dx = Math.abs(wrapOffset(boxes[box + BOX.x] - x[sender], period));
    const dy = Math.abs(wrapOffset(boxes[box + BOX.y] - y[sender], period));
    const gapX = dx > boxes[box + BOX.halfWidth] ? dx - boxes[box + BOX.halfWidth] : 0;
    const gapY = dy > boxes[box + BOX.halfHeight] ? dy - boxes[box + BOX.halfHeight] : 0;
    if (gapX * gapX + gapY * gapY <= squaredDistance) return false;
    footprint.farCells[footprint.farCount] = cell;
    footprint.farPowers[footprint.farCount++] = fading.meanGain * pathGain(dx * dx + dy * dy, this.pathLoss);
    return true;
  }

  private addNear(sender: number, nodes: Int32Array, footprint: Footprint): void {
    const { x, y, period } = this.world;
    footprint.reserve(nodes.length);
    const { listeners, powers } = footprint;
    let { count } = footprint;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (node === sender) continue;
      listeners[count] = node;
      powers[count++] = pathGain(squaredLength(x[node] - x[sender], y[node] - y[sender], period), this.pathLoss);
    }
    footprint.count = count;
  }
}
