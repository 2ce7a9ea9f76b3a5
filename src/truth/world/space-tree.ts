import quickselect from 'quickselect';
import { squaredLength, wrapOffset } from '../../math/plane.js';
import { MAX_LISTENERS } from '../kernel/kernel.js';

export const ROOT = 1;
/** Up to here, looking at every node is quicker than walking the tree and sorting. */
const MOST_NODES_SCANNED = 300;
export const enum BOX {
  x = 0,
  y = 1,
  halfWidth = 2,
  halfHeight = 3,
  width = 4,
}

/**
 * A balanced k-d tree over the nodes, so its cost does not depend on how they cluster. Cell c has the children 2c
 * and 2c + 1, and holds the nodes order[start[c]] up to order[end[c]].
 */
export class SpaceTree {
  readonly order: Int32Array;
  readonly firstLeaf: number;
  readonly cellCount: number;
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly boxes: Float64Array;
  private readonly found: Int32Array;
  /** Of a small network. */
  private readonly addresses: Int32Array | undefined;

  constructor(
    private readonly x: Float64Array,
    private readonly y: Float64Array,
    private readonly period: number,
  ) {
    this.order = Int32Array.from(x, (_, node) => node);
    this.found = new Int32Array(x.length);
    this.addresses = x.length <= MOST_NODES_SCANNED ? this.order.slice() : undefined;
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(x.length / MAX_LISTENERS)));
    this.cellCount = 2 * this.firstLeaf;
    this.start = new Int32Array(this.cellCount);
    this.end = new Int32Array(this.cellCount);
    this.boxes = new Float64Array(this.cellCount * BOX.width);
    this.end[ROOT] = x.length;
    this.rebuild();
  }

  /** Splits every cell at the median of its longer side. */
  rebuild(): void {
    const { x, y, start, end, boxes } = this;
    const byX = (a: number, b: number): number => x[a] - x[b] || a - b;
    const byY = (a: number, b: number): number => y[a] - y[b] || a - b;
    for (let cell = ROOT; cell < this.cellCount; cell++) {
      this.fitToNodes(cell);
      if (cell >= this.firstLeaf) continue;
      const middle = (start[cell] + end[cell]) >> 1;
      const isWide = boxes[cell * BOX.width + BOX.halfWidth] >= boxes[cell * BOX.width + BOX.halfHeight];
      quickselect(this.order as unknown as number[], middle, start[cell], end[cell] - 1, isWide ? byX : byY);
      start[2 * cell] = start[cell];
      end[2 * cell] = start[2 * cell + 1] = middle;
      end[2 * cell + 1] = end[cell];
    }
  }

  /** After the nodes have moved: the boxes follow them, and the cells stay. */
  refit(): void {
    const { boxes } = this;
    for (let cell = this.firstLeaf; cell < this.cellCount; cell++) this.fitToNodes(cell);
    for (let cell = this.firstLeaf - 1; cell >= ROOT; cell--) {
      const a = 2 * cell * BOX.width;
      const b = a + BOX.width;
      this.setBox(
        cell,
        Math.min(boxes[a + BOX.x] - boxes[a + BOX.halfWidth], boxes[b + BOX.x] - boxes[b + BOX.halfWidth]),
        Math.max(boxes[a + BOX.x] + boxes[a + BOX.halfWidth], boxes[b + BOX.x] + boxes[b + BOX.halfWidth]),
        Math.min(boxes[a + BOX.y] - boxes[a + BOX.halfHeight], boxes[b + BOX.y] - boxes[b + BOX.halfHeight]),
        Math.max(boxes[a + BOX.y] + boxes[a + BOX.halfHeight], boxes[b + BOX.y] + boxes[b + BOX.halfHeight]),
      );
    }
  }

  /** The other nodes within `radius` of `node`, by rising address. The list lasts until the next call. */
  near(node: number, radius: number): Int32Array {
    const { found, addresses } = this;
    if (addresses) return found.subarray(0, this.sift(addresses, 0, addresses.length, node, radius, 0));
    return found.subarray(0, this.collect(ROOT, node, radius, 0)).sort();
  }

  /** Adds a cell's near nodes to the `count` that are found, and returns the new count. */
  private collect(cell: number, node: number, radius: number, count: number): number {
    const { x, y, boxes, period } = this;
    const box = cell * BOX.width;
    // A box's centre and half sides are rounded, hence the margin.
    const reach = 1.001 * radius;
    if (Math.abs(wrapOffset(boxes[box + BOX.x] - x[node], period)) - boxes[box + BOX.halfWidth] > reach) return count;
    if (Math.abs(wrapOffset(boxes[box + BOX.y] - y[node], period)) - boxes[box + BOX.halfHeight] > reach) return count;
    if (cell >= this.firstLeaf) return this.sift(this.order, this.start[cell], this.end[cell], node, radius, count);
    return this.collect(2 * cell + 1, node, radius, this.collect(2 * cell, node, radius, count));
  }

  /** Marks the near ones of 32 candidates at a time as bits, since a branch on each would be mispredicted. */
  private sift(candidates: Int32Array, from: number, to: number, node: number, radius: number, count: number): number {
    const { x, y, period, found } = this;
    const ownX = x[node];
    const ownY = y[node];
    for (let first = from; first < to; first += 32) {
      let bits = 0;
      for (let place = Math.min(to, first + 32) - 1; place >= first; place--) {
        const other = candidates[place];
        const isNear = squaredLength(x[other] - ownX, y[other] - ownY, period) <= radius * radius;
        bits = (bits << 1) | (+isNear & +(other !== node));
      }
      for (; bits !== 0; bits &= bits - 1) found[count++] = candidates[first + 31 - Math.clz32(bits & -bits)];
    }
    return count;
  }

  private fitToNodes(cell: number): void {
    let left = Number.POSITIVE_INFINITY;
    let bottom = left;
    let right = Number.NEGATIVE_INFINITY;
    let top = right;
    for (let place = this.start[cell]; place < this.end[cell]; place++) {
      const x = this.x[this.order[place]];
      const y = this.y[this.order[place]];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    this.setBox(cell, left, right, bottom, top);
  }

  private setBox(cell: number, left: number, right: number, bottom: number, top: number): void {
    const box = cell * BOX.width;
    this.boxes[box + BOX.x] = (left + right) / 2;
    this.boxes[box + BOX.y] = (bottom + top) / 2;
    this.boxes[box + BOX.halfWidth] = (right - left) / 2;
    this.boxes[box + BOX.halfHeight] = (top - bottom) / 2;
  }
}
