import { NO_RELAY, type View } from '../../../contracts/agent/agent.js';
import type { Message } from '../../../contracts/batches/message.js';
import { isGabrielEdge } from '../../../contracts/toolkit/gabriel-walk.js';
import { wrapOffset } from '../../../math/plane.js';
import type { NextHop, NodeState } from '../state.js';
import { afterWalk, isWalking, walk } from './detour.js';

/** A hop that gains less than this share of its length is rounding, not progress. */
const LEAST_ALIGNMENT = 1e-6;
/** A transfer that has run out of patience counts for this much of a fresh one. */
const STALLED_SHARE = 0.25;

/**
 * For each neighbour in the view, the best that it could do for this node's messages. A hop longer than `easyReach`
 * could take thousands of slots, so it is used only if no two shorter hops replace it: if it is a Gabriel edge.
 */
export function findNextHops(node: NodeState, view: View, easyReach: number): (NextHop | undefined)[] {
  const usable = [...view.distance.subarray(0, view.count).keys()].filter(
    (index) => view.distance[index] <= easyReach || isGabrielEdge(view, index),
  );
  const nextHops = new Array<NextHop | undefined>(view.count).fill(undefined);
  const addresses = view.address.subarray(0, view.count);
  const offer = (index: number, nextHop: NextHop): void => {
    if (!node.transfers.has(addresses[index]) && isBetter(nextHop, nextHops[index])) nextHops[index] = nextHop;
  };
  for (let waiting = 0; waiting < node.buffer.count; waiting++)
    offerHops(node, view, usable, node.buffer.peek(waiting), offer);
  for (const [relay, transfer] of node.transfers) {
    const index = addresses.indexOf(relay);
    const isStalled = transfer.attempts >= transfer.patience;
    if (index !== NO_RELAY)
      nextHops[index] = { ...transfer, alignment: transfer.alignment * (isStalled ? STALLED_SHARE : 1) };
    if (index === NO_RELAY || isStalled) offerHops(node, view, usable, transfer.message, offer);
  }
  return nextHops;
}

function isBetter(nextHop: NextHop, rival: NextHop | undefined): boolean {
  if (!rival || nextHop.alignment > rival.alignment) return true;
  return nextHop.alignment === rival.alignment && nextHop.message.bornSlot < rival.message.bornSlot;
}

/** Every hop that brings the message closer; or, at a dead end and on the walk out of one, the walk's next hop. */
function offerHops(
  node: NodeState,
  view: View,
  usable: number[],
  message: Message,
  offer: (index: number, nextHop: NextHop) => void,
): void {
  const { period } = node.platform.settings;
  const direct = view.address.subarray(0, view.count).indexOf(message.destination);
  const dx = direct === NO_RELAY ? wrapOffset(message.x - view.x, period) : view.dx[direct];
  const dy = direct === NO_RELAY ? wrapOffset(message.y - view.y, period) : view.dy[direct];
  const distance = Math.hypot(dx, dy);
  let canAdvance = usable.includes(direct);
  if (canAdvance) offer(direct, { message, detour: undefined, alignment: 1 });
  if (canAdvance || !isWalking(message.detour, distance)) {
    const detour = afterWalk(message.detour, distance);
    for (const index of usable) {
      const remaining = Math.sqrt((dx - view.dx[index]) ** 2 + (dy - view.dy[index]) ** 2);
      const alignment = view.distance[index] > 0 ? (distance - remaining) / view.distance[index] : 0;
      if (index === direct || alignment < LEAST_ALIGNMENT) continue;
      offer(index, { message, detour, alignment });
      canAdvance = true;
    }
  }
  if (canAdvance) return;
  const step = walk(node, view, message, dx, dy);
  if (step) offer(step.index, { message, detour: step.detour, alignment: 1 });
}
