import quickselect from 'quickselect';
import { MAX_LISTENERS } from '../kernel/kernel.js';
import { squaredLength, wrapOffset } from '../math/plane.js';

export const ROOT = 1;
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

  constructor(
    private readonly x: Float64Array,
    private readonly y: Float64Array,
    private readonly period: number,
  ) {
    this.order = Int32Array.from(x, (_, node) => node);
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

  /** The other nodes within `radius` of `node`, by rising address. */
  near(node: number, radius: number): number[] {
    const found: number[] = [];
    this.collect(ROOT, node, radius, found);
    return found;
  }

  private collect(cell: number, node: number, radius: number, found: number[]): void {
    const { x, y, boxes, period, order } = this;
    const box = cell * BOX.width;
    // A box's centre and half sides are rounded, hence the margin.
    const reach = 1.001 * radius;
    if (Math.abs(wrapOffset(boxes[box + BOX.x] - x[node], period)) - boxes[box + BOX.halfWidth] > reach) return;
    if (Math.abs(wrapOffset(boxes[box + BOX.y] - y[node], period)) - boxes[box + BOX.halfHeight] > reach) return;
    if (cell < this.firstLeaf) {
      this.collect(2 * cell, node, radius, found);
      this.collect(2 * cell + 1, node, radius, found);
      return;
    }
    for (let place = this.start[cell]; place < this.end[cell]; place++) {
      const other = order[place];
      if (other === node || squaredLength(x[other] - x[node], y[other] - y[node], period) > radius * radius) continue;
      let rank = found.length;
      for (; rank > 0 && found[rank - 1] > other; rank--) found[rank] = found[rank - 1];
      found[rank] = other;
    }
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
