import { NEVER } from '../../../contracts/batches/frames.js';
import type { PositionFix, Wake } from '../events.js';
import type { Decision, NodeState, SlowDecisions } from '../state.js';
import { tendBuffer } from './custody.js';
import { learn } from './learn.js';
import { followDestinations } from './locate.js';

/** A quick agent decides now. A slow one's latest finished decision stands. */
export function chooseRelay(node: NodeState, slot: number): Decision | undefined {
  if (!node.slow) return decide(node, slot);
  const decision = finishedBy(node.slow, slot);
  if (decision) node.platform.log.lagged(slot - decision.slot);
  return decision;
}

/** A slow agent reads M_j now, and has its answer as many whole slots later as its instructions take. */
export function startThinking(wake: Wake<PositionFix>): void {
  const {
    context: node,
    event: { slot },
  } = wake;
  const slow = node.slow as SlowDecisions;
  learn(wake);
  tendBuffer(node, slot);
  finishedBy(slow, slot);
  slow.pending = decide(node, slot);
  slow.latencySlots = Math.floor(node.router.takeBusySeconds() / node.platform.settings.network.slotSeconds);
  slow.readySlot = slot + slow.latencySlots;
  node.thinkSlot = NEVER;
}

/** As late as still makes the next transmission, going by the last decision's length; but one decision at a time. */
export function planThinking(node: NodeState, firstFreeSlot: number): void {
  if (!node.slow) return;
  const { latencySlots, readySlot } = node.slow;
  node.thinkSlot = Math.min(NEVER, Math.max(node.transmitSlot - latencySlots, readySlot, firstFreeSlot));
}

function finishedBy(slow: SlowDecisions, slot: number): Decision | undefined {
  if (slot >= slow.readySlot) slow.current = slow.pending;
  return slow.current;
}

function decide(node: NodeState, slot: number): Decision | undefined {
  const { viewer, log } = node.platform;
  followDestinations(node, slot);
  const view = viewer.viewOf(node.table, slot, node.x, node.y);
  const decision = node.platform.forwardingFor(node.router).decide(node, view);
  log.decided(node.address, view, decision, node.router);
  return decision;
}
