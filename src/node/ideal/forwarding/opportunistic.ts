import { NO_RELAY, type View } from '../../../contracts/agent/agent.js';
import { wrapCoordinate } from '../../../math/plane.js';
import { NO_MESSAGE } from '../message-buffer.js';
import type { Decision, Forwarding, NextHop, NodeState, Transfer } from '../state.js';

export function decisionFor(node: NodeState, view: View, index: number, nextHop?: NextHop): Decision | undefined {
  if (index === NO_RELAY) return undefined;
  const { period } = node.platform.settings;
  const x = wrapCoordinate(view.x + view.dx[index], period);
  const y = wrapCoordinate(view.y + view.dy[index], period);
  return { relay: view.address[index], x, y, slot: view.slot, nextHop };
}

export function startTransfer(
  node: NodeState,
  relay: number,
  nextHop: NextHop,
  slot: number,
  patience: number,
): Transfer {
  const { message, detour, alignment } = nextHop;
  const transfer = { message, detour, alignment, startSlot: slot, attempts: 0, patience };
  node.transfers.set(relay, transfer);
  return transfer;
}

/** The paper's rule: the agent picks the relay, whatever is waiting, and the relay then picks the message. */
export const opportunistic: Forwarding = {
  decide: (node, view) => decisionFor(node, view, node.router.choose(view)),

  load(node, decision, slot) {
    const current = node.transfers.get(decision.relay);
    if (current) return current;
    const index = node.buffer.bestFor(decision.relay, node, decision, node.platform.settings.period);
    if (index === NO_MESSAGE) return undefined;
    return startTransfer(
      node,
      decision.relay,
      { message: node.buffer.take(index), detour: undefined, alignment: 1 },
      slot,
      0,
    );
  },
};
