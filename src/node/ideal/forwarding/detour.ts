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
import type { NodeSettings } from '../settings.js';
import type { NodeState } from '../state.js';

const FIRST_BUDGET_HOPS = 64;
/**
 * Where nodes roam, waiting opens more ways than walking does. So walks are short, a failed one is tried again only
 * at this age and at four times the last, and it takes more than drift to count as progress.
 */
const ROAMING = { firstBudgetHops: 12, secondWalkSeconds: 60, leastGainZones: 0.1 };
const NO_EDGE = -1;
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
  { address, platform }: NodeState,
  view: View,
  message: Message,
  dx: number,
  dy: number,
): { index: number; detour: Detour } | undefined {
  const distance = Math.hypot(dx, dy);
  const { detour: earlier } = message;
  const detour = isWalking(earlier, distance) ? earlier : begin(message, distance, view.slot, platform.settings);
  if (!detour) return undefined;
  const previous = view.address.subarray(0, view.count).indexOf(detour.cameFrom);
  const heading = previous === NO_RELAY ? Math.atan2(dy, dx) : Math.atan2(view.dy[previous], view.dx[previous]);
  const index = firstEdgeFrom(view, heading, detour.attempts % 2 === 1 ? 1 : -1);
  if (index === NO_RELAY) return undefined;
  const edge = address * ADDRESSES + view.address[index];
  if (edge === detour.firstEdge) {
    detour.hopsLeft = 0;
    detour.restUntilSlot = 2 * view.slot - message.bornSlot;
    return undefined;
  }
  const firstEdge = detour === earlier ? detour.firstEdge : edge;
  return { index, detour: { ...detour, hopsLeft: detour.hopsLeft - 1, firstEdge } };
}

/** A new walk, unless it is too soon after one that failed. */
function begin(
  { detour, bornSlot }: Message,
  distance: number,
  slot: number,
  { nodesRoam, network }: NodeSettings,
): Detour | undefined {
  const failed = detour?.attempts ?? 0;
  if (slot < (detour?.restUntilSlot ?? 0)) return undefined;
  const ageSeconds = (slot - bornSlot) * network.slotSeconds;
  if (nodesRoam && failed > 0 && ageSeconds < ROAMING.secondWalkSeconds * 4 ** (failed - 1)) return undefined;
  return {
    attempts: failed + 1,
    entryDistance: distance - (nodesRoam ? ROAMING.leastGainZones * network.zoneRadius : 0),
    hopsLeft: (nodesRoam ? ROAMING.firstBudgetHops : FIRST_BUDGET_HOPS) * 2 ** Math.min(failed, 16),
    cameFrom: NO_RELAY,
    firstEdge: NO_EDGE,
  };
}

/** What a greedy hop sends along: a walk that ran out of hops is remembered, and one that arrived is forgotten. */
export function afterWalk(detour: Detour | undefined, distance: number): Detour | undefined {
  return detour && distance >= detour.entryDistance * (1 - TOLERANCE) ? { ...detour, hopsLeft: 0 } : undefined;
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
