/**
 * The way out of a dead end: walk along the face of the Gabriel graph that blocks the way, as GPSR does (Karp and
 * Kung), until a node is nearer to the destination than the dead end was. On a connected, static layout that face
 * holds such a node. Wrong knowledge can put a message on another face, so a walk has a hop budget; when it runs
 * out the message starts over, the other way round, with twice the budget. A walk that comes back to its first edge
 * has shown that there is no way, for now: the message waits until it is twice as old.
 */

import type { Detour, Message } from '../../../protocol/message.js';
import { NO_RELAY, type View } from '../../../routing/contract.js';
import { squaredDistanceBetween } from '../../../routing/toolkit/geometry.js';

const FIRST_BUDGET_HOPS = 64;
/** Above any address. */
const ADDRESSES = 2 ** 24;
const FULL_TURN = 2 * Math.PI;
/** Rounding must not decide whether a grid's fourth corner lies on a circle, or an edge in a direction. */
const TOLERANCE = 1e-9;

/** Whether a message, now at `distance` from its destination, is still walking. */
export function isWalking(detour: Detour | undefined, distance: number): detour is Detour {
  return detour !== undefined && detour.hopsLeft > 0 && distance >= detour.entryDistance * (1 - TOLERANCE);
}

/**
 * The next hop of the walk, begun here if need be, and the state to send along; nothing while the message must wait.
 * (dx, dy) points at the destination.
 */
export function walk(
  address: number,
  view: View,
  { detour, bornSlot }: Message,
  dx: number,
  dy: number,
): { index: number; detour: Detour } | undefined {
  if (view.slot < (detour?.restUntilSlot ?? 0)) return undefined;
  const distance = Math.hypot(dx, dy);
  const earlierAttempts = detour?.attempts ?? 0;
  const ongoing = isWalking(detour, distance) ? detour : undefined;
  const { attempts, entryDistance, hopsLeft, cameFrom } = ongoing ?? {
    attempts: earlierAttempts + 1,
    entryDistance: distance,
    hopsLeft: budgetFor(earlierAttempts),
    cameFrom: NO_RELAY,
  };
  const previous = view.address.subarray(0, view.count).indexOf(cameFrom);
  const heading = previous === NO_RELAY ? Math.atan2(dy, dx) : Math.atan2(view.dy[previous], view.dx[previous]);
  const index = firstEdgeFrom(view, heading, attempts % 2 === 1 ? 1 : -1);
  if (index === NO_RELAY) return undefined;
  const edge = address * ADDRESSES + view.address[index];
  if (edge === ongoing?.firstEdge) {
    ongoing.hopsLeft = 0;
    ongoing.restUntilSlot = 2 * view.slot - bornSlot;
    return undefined;
  }
  const firstEdge = ongoing?.firstEdge ?? edge;
  return { index, detour: { attempts, entryDistance, hopsLeft: hopsLeft - 1, cameFrom, firstEdge } };
}

/** What a greedy hop sends along: a walk that ran out of hops is remembered, and one that arrived is forgotten. */
export function afterWalk(detour: Detour | undefined, distance: number): Detour | undefined {
  return detour && distance >= detour.entryDistance * (1 - TOLERANCE) ? { ...detour, hopsLeft: 0 } : undefined;
}

function budgetFor(earlierAttempts: number): number {
  return FIRST_BUDGET_HOPS * 2 ** Math.min(earlierAttempts, 16);
}

/** The first Gabriel edge met when turning from `heading`; going straight back comes last. */
function firstEdgeFrom(view: View, heading: number, sense: 1 | -1): number {
  let first = NO_RELAY;
  let leastTurn = Number.POSITIVE_INFINITY;
  for (let index = 0; index < view.count; index++) {
    const angle = sense * (Math.atan2(view.dy[index], view.dx[index]) - heading);
    const turn = (angle - TOLERANCE + 2 * FULL_TURN) % FULL_TURN;
    if (turn < leastTurn && isGabrielEdge(view, index)) [first, leastTurn] = [index, turn];
  }
  return first;
}

/** No other node lies in the disc whose diameter is the edge. Nodes on one point count as one. */
export function isGabrielEdge(view: View, index: number): boolean {
  const squaredLength = view.distance[index] ** 2;
  for (let witness = 0; witness < view.count; witness++) {
    const toNear = view.distance[witness] ** 2;
    const toFar = squaredDistanceBetween(view, index, witness);
    if (toNear > 0 && toFar > 0 && toNear + toFar <= squaredLength * (1 + TOLERANCE)) return false;
  }
  return squaredLength > 0;
}
