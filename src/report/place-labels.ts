import type { Point } from '../math/plane.js';

export const FONT_PIXELS = 10;
const LETTER_PIXELS = 0.56 * FONT_PIXELS;
/** A node's name on a map is cut to this. */
export const LABEL_LETTERS = 16;
const DOT_PIXELS = 4;
const LEADER_PIXELS = 10;
/** Above, below, right and left, and then the corners. */
const SIDES = [
  [0, 1],
  [0, -1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

type Label = Point & { id: string };
type Box = Point & { halfWidth: number; halfHeight: number };

const overlap = (one: Box, other: Box): boolean =>
  Math.abs(one.x - other.x) < one.halfWidth + other.halfWidth &&
  Math.abs(one.y - other.y) < one.halfHeight + other.halfHeight;

/** The middle of a label, and a short line from its node. */
export type PlacedLabel = Label & { leader: Point & { toX: number; toY: number } };

export interface Room {
  /** All dots, where only some have a label. */
  dots?: Point[];
  /** The least and most x, and then y, that a label may reach. */
  bounds?: number[][];
  /** How far from its node a label may stand, as multiples of the shortest leader. The nearest is tried first. */
  reaches?: number[];
}

export const FAR_REACHES = [1, 2.3, 3.6, 4.9];

/** Each label goes beside its node, clear of all dots and earlier labels. One without room is left out. */
export function placeLabels(
  nodes: Label[],
  pixelsPerUnit: number,
  { dots = nodes, bounds, reaches = [1] }: Room = {},
): PlacedLabel[] {
  const dot = DOT_PIXELS / pixelsPerUnit;
  const taken = dots.map(({ x, y }): Box => ({ x, y, halfWidth: dot, halfHeight: dot }));
  const spans = (middle: number, half: number, [least, most]: number[]): boolean =>
    middle - half >= least && middle + half <= most;
  const isFree = (box: Box): boolean =>
    (!bounds || (spans(box.x, box.halfWidth, bounds[0]) && spans(box.y, box.halfHeight, bounds[1]))) &&
    !taken.some((other) => overlap(box, other));
  return nodes.flatMap(({ id, x, y }) => {
    const [halfWidth, halfHeight] = [id.length * LETTER_PIXELS, FONT_PIXELS].map((size) => size / 2 / pixelsPerUnit);
    const placesAt = (gap: number) =>
      SIDES.map(([across, up]) => ({
        x: x + across * (gap + halfWidth),
        y: y + up * (gap + halfHeight),
        halfWidth,
        halfHeight,
        leader: { x, y, toX: x + across * gap, toY: y + up * gap },
      }));
    const box = reaches.flatMap((reach) => placesAt((reach * LEADER_PIXELS) / pixelsPerUnit)).find(isFree);
    if (!box) return [];
    taken.push(box);
    return { id, x: box.x, y: box.y, leader: box.leader };
  });
}
