import { DROP, HOLD, type RoutedMessage, type View } from '../../../contracts/agent/agent.js';
import { type Message, messageKey } from '../../../contracts/batches/message.js';
import { wrapOffset } from '../../../math/plane.js';
import { dropMessage } from '../actions/custody.js';
import { NO_MESSAGE } from '../message-buffer.js';
import type { Decision, Forwarding, NodeState, Transfer } from '../state.js';
import { decisionFor, startTransfer } from './opportunistic.js';

/**
 * The agent's word is final. It is asked before every frame, so a message in flight follows it to another relay; and
 * if it turns back to an earlier one, that relay goes on from what it had gathered.
 */
export const byAgent: Forwarding = {
  decide(node, view) {
    const messages = inTurn(node);
    if (messages.length === 0) return decisionFor(node, view, node.router.choose(view));
    if (!node.router.routes) return sending(node, view, node.router.choose(view), messages[0]);
    for (const message of messages) {
      const routed = asRouted(node, view, message);
      const answer = node.router.route(view, { ...routed });
      if (answer === DROP) dropMessage(node, message, 'agent');
      else if (answer !== HOLD) return { ...(sending(node, view, answer, message) as Decision), routed };
    }
    return undefined;
  },

  load(node, { relay, nextHop }, slot) {
    if (!nextHop) return undefined;
    const current = node.transfers.get(relay);
    if (current && messageKey(current.message) === messageKey(nextHop.message)) return current;
    const startSlots = withdraw(node, nextHop.message);
    if (!startSlots) return undefined;
    if (current) node.buffer.add(current.message);
    const transfer: Transfer = startTransfer(node, relay, nextHop, startSlots.get(relay) ?? slot, 0);
    transfer.earlierStartSlots = startSlots;
    return transfer;
  },
};

/** Those in flight, then those that wait; the oldest of each first. */
function inTurn({ transfers, buffer }: NodeState): Message[] {
  const inFlight = Array.from(transfers.values(), ({ message }) => message);
  const waiting = Array.from({ length: buffer.count }, (_, index) => buffer.peek(index));
  return [...inFlight.sort(byAge), ...waiting.sort(byAge)];
}

function byAge(one: Message, other: Message): number {
  return one.bornSlot - other.bornSlot || one.stream - other.stream || one.sequence - other.sequence;
}

function asRouted(node: NodeState, view: View, message: Message): RoutedMessage {
  const { stream, destination, x, y, from, hops, bornSlot } = message;
  const { period, flowSources } = node.platform.settings;
  const nearestImage = (there: number, here: number): number =>
    there + (wrapOffset(there - here, period) - (there - here));
  const source = flowSources[stream] ?? stream;
  return {
    source,
    destination,
    x: nearestImage(x, view.x),
    y: nearestImage(y, view.y),
    from,
    hops,
    ageSlots: view.slot - bornSlot,
  };
}

function sending(node: NodeState, view: View, index: number, message: Message): Decision | undefined {
  return decisionFor(node, view, index, { message, detour: undefined, alignment: 1 });
}

/** Takes the message from where it is, and says when it first went to each relay. A slow agent's may have gone. */
function withdraw(node: NodeState, message: Message): Map<number, number> | undefined {
  for (const [relay, transfer] of node.transfers) {
    if (messageKey(transfer.message) !== messageKey(message)) continue;
    node.transfers.delete(relay);
    return (transfer.earlierStartSlots ?? new Map<number, number>()).set(relay, transfer.startSlot);
  }
  const waiting = node.buffer.indexOf(message);
  if (waiting === NO_MESSAGE) return undefined;
  node.buffer.take(waiting);
  return new Map();
}
