import { NO_RELAY } from '../../../contracts/agent/agent.js';
import { messageKey } from '../../../contracts/batches/message.js';
import { worthOfHop } from '../../../contracts/toolkit/geographic-rule.js';
import { typicalInterference } from '../../../contracts/toolkit/typical-interference.js';
import { weighAnswer } from '../../../hosts/agent/weigh-answer.js';
import { backlogOf } from '../actions/custody.js';
import { NO_MESSAGE } from '../message-buffer.js';
import type { NodeSettings } from '../settings.js';
import type { Decision, Forwarding } from '../state.js';
import { findNextHops } from './next-hops.js';
import { decisionFor, startTransfer } from './opportunistic.js';

/** A hop is easy while its mean signal is at least this share of the typical interference and noise: −8 dB. */
const EASY_SINR = 0.16;
/** A transfer is stalled once its link has averaged less than this many bits an attempt. */
const STALLED_BITS_PER_ATTEMPT = 0.5;

/**
 * For networks that stand still, under light traffic: picks the neighbour with the highest
 * metric × (progress of its best message / hop length) / (1 + load/4). "No relay" and "ruled out" are final.
 */
export function queueAware({ network, messageBits }: NodeSettings): Forwarding {
  const easyReach = (EASY_SINR * (typicalInterference(network) + network.noisePower)) ** (-1 / network.alpha);
  const firstPatience = Math.ceil(messageBits / STALLED_BITS_PER_ATTEMPT);

  return {
    decide(node, view) {
      const own = node.router.choose(view);
      if (own === NO_RELAY) return undefined;
      const nextHops = backlogOf(node) > 0 ? findNextHops(node, view, easyReach) : [];
      if (!nextHops.some(Boolean)) return decisionFor(node, view, own);
      const worths = nextHops.map((hop, index) =>
        hop ? worthOfHop(view, index, hop.message.destination, hop.alignment) : 0,
      );
      const index = weighAnswer(node.router, { view, own, scores: node.router.explain(view) }, worths, network);
      if (index === NO_RELAY) return { ...(decisionFor(node, view, own) as Decision), isRuledOut: true };
      return { ...(decisionFor(node, view, index, nextHops[index]) as Decision), agentRelay: view.address[own] };
    },

    load(node, { relay, nextHop }, slot) {
      const current = node.transfers.get(relay);
      if (current) return current;
      if (!nextHop) return undefined;
      const waiting = node.buffer.indexOf(nextHop.message);
      if (waiting !== NO_MESSAGE) {
        node.buffer.take(waiting);
        return startTransfer(node, relay, nextHop, slot, firstPatience);
      }
      // Moving a message wastes what its old relay has gathered, so each move doubles the patience.
      for (const [oldRelay, { message, patience }] of node.transfers) {
        if (messageKey(message) !== messageKey(nextHop.message)) continue;
        node.transfers.delete(oldRelay);
        return startTransfer(node, relay, nextHop, slot, 2 * patience);
      }
      return undefined;
    },
  };
}
