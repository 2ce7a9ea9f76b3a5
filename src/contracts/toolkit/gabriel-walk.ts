/**
 * The way out of a dead end: walk along the face of the Gabriel graph that blocks the way, as GPSR does (Karp and
 * Kung), until a node is nearer to the destination than the dead end was. On a connected, static layout that face
 * holds such a node.
 */

import { NO_RELAY, type View } from '../agent/agent.js';
import { squaredDistanceBetween } from './geometry.js';

const FULL_TURN = 2 * Math.PI;
/** Rounding must not decide whether a grid's fourth corner lies on a circle, or an edge in a direction. */
const TOLERANCE = 1e-9;

export interface FaceWalk {
  /** The previous hop's address; −1 where the walk begins. */
  cameFrom: number;
  /** From the node to the destination. */
  dx: number;
  dy: number;
  isClockwise: boolean;
}

/**
 * The first Gabriel edge met when turning from the previous hop, or else from the destination; going straight back
 * comes last. −1 if there is none. A neighbour that is not `usable` is left out of the graph.
 */
export function nextOnFace(
  view: View,
  { cameFrom, dx, dy, isClockwise }: FaceWalk,
  usable?: readonly boolean[],
): number {
  const previous = view.address.subarray(0, view.count).indexOf(cameFrom);
  const heading = previous === NO_RELAY ? Math.atan2(dy, dx) : Math.atan2(view.dy[previous], view.dx[previous]);
  let first = NO_RELAY;
  let leastTurn = Number.POSITIVE_INFINITY;
  for (let index = 0; index < view.count; index++) {
    if (usable?.[index] === false) continue;
    const angle = (isClockwise ? -1 : 1) * (Math.atan2(view.dy[index], view.dx[index]) - heading);
    const turn = (angle - TOLERANCE + 2 * FULL_TURN) % FULL_TURN;
    if (turn < leastTurn && isGabrielEdge(view, index, usable)) [first, leastTurn] = [index, turn];
  }
  return first;
}

/** No other node lies in the disc whose diameter is the edge. Nodes on one point count as one. */
export function isGabrielEdge(view: View, index: number, usable?: readonly boolean[]): boolean {
  const squaredLength = view.distance[index] ** 2;
  for (let witness = 0; witness < view.count; witness++) {
    if (usable?.[witness] === false) continue;
    const toNear = view.distance[witness] ** 2;
    const toFar = squaredDistanceBetween(view, index, witness);
    if (toNear > 0 && toFar > 0 && toNear + toFar <= squaredLength * (1 + TOLERANCE)) return false;
  }
  return squaredLength > 0;
}
