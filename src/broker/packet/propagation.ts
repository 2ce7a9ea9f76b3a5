import type { FadingBatch } from '../../kernel/kernel.js';
import { squaredLength, wrapOffset } from '../../math/plane.js';
import { fromDecibels, type PathLoss, pathGain } from '../../math/radio.js';
import { BOX } from '../../world/space-tree.js';
import type { World } from '../../world/world.js';

/** A node is far when it would need a fade this far up, and three deviations of shadowing, to lock onto the frame. */
const FAR_MARGIN_DB = 12;
const FAR_SHADOWING_SIGMAS = 3;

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
}

/** How frames reach one shard's nodes. */
export interface Propagation {
  readonly cellCount: number;
  /** By node: the cell whose far power it gets. */
  readonly cellOf: Int32Array;
  /** The gains are those of the frame's first slot, and hold to its end. */
  spread(sender: number, slot: number, footprint: Footprint): void;
  /** A link's power now is its `meanPower` times its `gainAt` some slot. The CSI faults act on the gain. */
  meanPower(sender: number, listener: number): number;
  gainAt(sender: number, listener: number, slot: number): number;
  /** For a node in the footprint of that slot. */
  deliveryOf?(sender: number, listener: number, slot: number): MeasuredDelivery | undefined;
}

/** Path loss, shadowing and fading. The cells are the leaves of the space tree. */
export class ModelledPropagation implements Propagation {
  readonly cellCount: number;
  readonly cellOf: Int32Array;
  /** For each leaf that has nodes of this shard. */
  private readonly cells: { box: number; nodes: Int32Array }[];
  private readonly gains: FadingBatch;
  private readonly squaredFarDistance: number;

  /** `leastSignal` is the weakest that can be received; at 0 nothing is far. */
  constructor(
    private readonly world: World,
    private readonly pathLoss: PathLoss,
    addresses: readonly number[],
    leastSignal: number,
  ) {
    const { tree, fading } = world;
    const isOurs = new Set(addresses);
    this.cells = Array.from({ length: tree.cellCount - tree.firstLeaf }, (_, index) => tree.firstLeaf + index)
      .map((leaf) => ({
        box: leaf * BOX.width,
        nodes: tree.order.slice(tree.start[leaf], tree.end[leaf]).filter((node) => isOurs.has(node)),
      }))
      .filter(({ nodes }) => nodes.length > 0);
    this.cellCount = this.cells.length;
    this.cellOf = new Int32Array(world.x.length);
    for (const [cell, { nodes }] of this.cells.entries()) for (const node of nodes) this.cellOf[node] = cell;
    this.gains = fading.batchFor(addresses.length);
    const marginDb = FAR_MARGIN_DB + FAR_SHADOWING_SIGMAS * fading.shadowingSigmaDb;
    this.squaredFarDistance = (leastSignal / fromDecibels(marginDb)) ** (-2 / pathLoss.alpha);
  }

  spread(sender: number, slot: number, footprint: Footprint): void {
    const { world, cells, pathLoss } = this;
    const { period, fading } = world;
    const { boxes } = world.tree;
    footprint.count = footprint.farCount = 0;
    for (let cell = 0; cell < cells.length; cell++) {
      const { box, nodes } = cells[cell];
      const dx = Math.abs(wrapOffset(boxes[box + BOX.x] - world.x[sender], period));
      const dy = Math.abs(wrapOffset(boxes[box + BOX.y] - world.y[sender], period));
      const gapX = Math.max(0, dx - boxes[box + BOX.halfWidth]);
      const gapY = Math.max(0, dy - boxes[box + BOX.halfHeight]);
      if (gapX * gapX + gapY * gapY <= this.squaredFarDistance) this.addNear(sender, nodes, footprint);
      else {
        footprint.farCells[footprint.farCount] = cell;
        footprint.farPowers[footprint.farCount++] = fading.meanGain * pathGain(dx * dx + dy * dy, pathLoss);
      }
    }
    const { listeners, powers, count } = footprint;
    const { gains } = this.gains;
    fading.fillAround(this.gains, sender, listeners, count, slot);
    for (let index = 0; index < count; index++) powers[index] *= gains[index];
  }

  meanPower(sender: number, listener: number): number {
    return pathGain(this.world.squaredDistance(sender, listener), this.pathLoss);
  }

  gainAt(sender: number, listener: number, slot: number): number {
    return this.world.fading.gainOf(sender, listener, slot);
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
