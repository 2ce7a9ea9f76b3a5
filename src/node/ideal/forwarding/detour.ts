/**
 * When a message walks around a void, and for how long. A walk that comes back to its first edge has shown that
 * there is no way, for now: the message waits until it is twice as old.
 */

import { NO_RELAY, type View } from '../../../contracts/agent/agent.js';
import type { Detour, Message } from '../../../contracts/batches/message.js';
import { nextOnFace } from '../../../contracts/toolkit/gabriel-walk.js';
import { walkAfter } from '../../../contracts/toolkit/geographic-rule.js';
import type { NodeSettings } from '../settings.js';
import type { NodeState } from '../state.js';

/**
 * Where nodes roam, waiting opens more ways than walking does. So walks are short, a failed one is tried again only
 * at this age and at four times the last, and it takes more than drift to count as progress.
 */
const ROAMING = { firstBudgetHops: 12, secondWalkSeconds: 60, leastGainZones: 0.1 };
const NO_EDGE = -1;
/** Above any address. */
const ADDRESSES = 2 ** 24;
/** Rounding must not end a walk. */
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
  const { isClockwise } = walkAfter(detour.attempts - 1);
  const index = nextOnFace(view, { cameFrom: detour.cameFrom, dx, dy, isClockwise });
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
    hopsLeft: walkAfter(failed, nodesRoam ? ROAMING.firstBudgetHops : undefined).hops,
    cameFrom: NO_RELAY,
    firstEdge: NO_EDGE,
  };
}

/** What a greedy hop sends along: a walk that ran out of hops is remembered, and one that arrived is forgotten. */
export function afterWalk(detour: Detour | undefined, distance: number): Detour | undefined {
  return detour && distance >= detour.entryDistance * (1 - TOLERANCE) ? { ...detour, hopsLeft: 0 } : undefined;
}
