import type { Point } from '../math/plane.js';

export const FONT_PIXELS = 10;
const LETTER_PIXELS = 0.56 * FONT_PIXELS;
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

/** Each label goes beside its node, clear of all dots and other labels. One without room is left out. */
export function placeLabels(nodes: Label[], pixelsPerUnit: number): PlacedLabel[] {
  const [dot, gap] = [DOT_PIXELS / pixelsPerUnit, LEADER_PIXELS / pixelsPerUnit];
  const taken = nodes.map(({ x, y }): Box => ({ x, y, halfWidth: dot, halfHeight: dot }));
  return nodes.flatMap(({ id, x, y }) => {
    const [halfWidth, halfHeight] = [id.length * LETTER_PIXELS, FONT_PIXELS].map((size) => size / 2 / pixelsPerUnit);
    const box = SIDES.map(([across, up]) => ({
      x: x + across * (gap + halfWidth),
      y: y + up * (gap + halfHeight),
      halfWidth,
      halfHeight,
      leader: { x, y, toX: x + across * gap, toY: y + up * gap },
    })).find((place) => !taken.some((other) => overlap(place, other)));
    if (!box) return [];
    taken.push(box);
    return { id, x: box.x, y: box.y, leader: box.leader };
  });
}
