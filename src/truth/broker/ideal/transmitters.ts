import { FRAME, NOBODY } from '../../../contracts/batches/frames.js';
import type { Rows } from '../../../contracts/batches/rows.js';
import { squaredLength } from '../../../math/plane.js';
import { type Key, subkey } from '../../../math/random.js';
import { ROOT } from '../../world/space-tree.js';
import type { World } from '../../world/world.js';

export const SILENT = -1;
/** What a transmitter brings to every field besides its place. They lie together, as each is read many times a slot. */
export const enum TAG {
  key = 0,
  shadowKey = 1,
  relay = 2,
  frame = 3,
  width = 4,
}
/** A cell's transmitters: their centroid, their summed second moments about it, and their longest addressed link. */
export const enum MOMENTS {
  x = 0,
  y = 1,
  xx = 2,
  xy = 3,
  yy = 4,
  reach = 5,
  width = 6,
}

/** One slot's transmitters in the order of the space tree, so each cell's are a range, whatever shard sent them. */
export class Transmitters {
  /** By node: the index of its frame, or SILENT. */
  readonly frameOf: Int32Array;
  /** By node: 1 when a frame names it as relay. */
  readonly isAddressed: Uint8Array;
  /** By transmitter. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly tags: Int32Array;
  /** By cell. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly moments: Float64Array;

  constructor(
    private readonly world: World,
    private readonly needsMoments: boolean,
  ) {
    const nodeCount = world.x.length;
    this.frameOf = new Int32Array(nodeCount);
    this.isAddressed = new Uint8Array(nodeCount);
    this.x = new Float64Array(nodeCount);
    this.y = new Float64Array(nodeCount);
    this.tags = new Int32Array(TAG.width * nodeCount);
    this.start = new Int32Array(world.tree.cellCount);
    this.end = new Int32Array(world.tree.cellCount);
    this.moments = new Float64Array(world.tree.cellCount * MOMENTS.width);
  }

  load({ cells, count: frameCount }: Rows, slotKey: Key): void {
    const { tree, fading, x, y } = this.world;
    const { frameOf, tags } = this;
    frameOf.fill(SILENT);
    this.isAddressed.fill(0);
    for (let frame = 0; frame < frameCount; frame++) frameOf[cells[frame * FRAME.width + FRAME.sender]] = frame;
    let count = 0;
    for (let leaf = tree.firstLeaf; leaf < tree.cellCount; leaf++) {
      this.start[leaf] = count;
      for (let place = tree.start[leaf]; place < tree.end[leaf]; place++) {
        const node = tree.order[place];
        if (frameOf[node] === SILENT) continue;
        const relay = cells[frameOf[node] * FRAME.width + FRAME.relay] | 0;
        const tag = TAG.width * count;
        if (relay !== NOBODY) this.isAddressed[relay] = 1;
        tags[tag + TAG.key] = subkey(slotKey, node);
        tags[tag + TAG.shadowKey] = fading.shadowKeyOf(node, x[node], y[node]);
        tags[tag + TAG.relay] = relay;
        tags[tag + TAG.frame] = frameOf[node];
        this.x[count] = x[node];
        this.y[count++] = y[node];
      }
      this.end[leaf] = count;
    }
    for (let cell = tree.firstLeaf - 1; cell >= ROOT; cell--) {
      this.start[cell] = this.start[2 * cell];
      this.end[cell] = this.end[2 * cell + 1];
    }
    if (this.needsMoments) this.summarise();
  }

  private summarise(): void {
    const { world, moments, start, end, x, y } = this;
    moments.fill(0);
    for (let leaf = world.tree.firstLeaf; leaf < world.tree.cellCount; leaf++) {
      const at = leaf * MOMENTS.width;
      for (let index = start[leaf]; index < end[leaf]; index++) {
        const relay = this.tags[TAG.width * index + TAG.relay];
        this.merge(at, index - start[leaf], 1, x[index], y[index]);
        if (relay === NOBODY) continue;
        const reach = Math.sqrt(squaredLength(world.x[relay] - x[index], world.y[relay] - y[index], world.period));
        moments[at + MOMENTS.reach] = Math.max(moments[at + MOMENTS.reach], reach);
      }
    }
    for (let child = world.tree.cellCount - 1; child > ROOT; child--) {
      if (start[child] === end[child]) continue;
      const from = child * MOMENTS.width;
      const at = (child >> 1) * MOMENTS.width;
      this.merge(at, end[child >> 1] - end[child], end[child] - start[child], moments[from], moments[from + MOMENTS.y]);
      moments[at + MOMENTS.xx] += moments[from + MOMENTS.xx];
      moments[at + MOMENTS.xy] += moments[from + MOMENTS.xy];
      moments[at + MOMENTS.yy] += moments[from + MOMENTS.yy];
      moments[at + MOMENTS.reach] = Math.max(moments[at + MOMENTS.reach], moments[from + MOMENTS.reach]);
    }
  }

  /** Adds `added` transmitters at (x, y) to `held` ones, by the parallel-axis theorem. */
  private merge(at: number, held: number, added: number, x: number, y: number): void {
    const { moments } = this;
    const dx = x - moments[at + MOMENTS.x];
    const dy = y - moments[at + MOMENTS.y];
    const share = added / (held + added);
    moments[at + MOMENTS.x] += share * dx;
    moments[at + MOMENTS.y] += share * dy;
    moments[at + MOMENTS.xx] += held * share * dx * dx;
    moments[at + MOMENTS.xy] += held * share * dx * dy;
    moments[at + MOMENTS.yy] += held * share * dy * dy;
  }
}
