import { NO_RELAY, type View } from '../../../contracts/agent/agent.js';
import { ViewBuilder } from '../../../contracts/agent/view.js';
import { messageKey } from '../../../contracts/batches/message.js';
import { typicalInterference } from '../../../contracts/toolkit/typical-interference.js';
import { weighAnswer } from '../../../hosts/weigh-answer.js';
import { backlogOf } from '../actions/custody.js';
import { NO_MESSAGE } from '../message-buffer.js';
import type { NodeSettings } from '../settings.js';
import type { Decision, Forwarding, NextHop } from '../state.js';
import { findNextHops } from './next-hops.js';
import { decisionFor, startTransfer } from './opportunistic.js';

/** A neighbour that advertises this many waiting messages is half as attractive as an idle one. */
const HALVING_LOAD = 4;
/** A hop is easy while its mean signal is at least this share of the typical interference and noise: −8 dB. */
const EASY_SINR = 0.16;
/** A transfer is stalled once its link has averaged less than this many bits an attempt. */
const STALLED_BITS_PER_ATTEMPT = 0.5;

/**
 * For networks that stand still, under light traffic: picks the neighbour with the highest
 * metric × (progress of its best message / hop length) / (1 + load/4). "No relay" and "ruled out" are final.
 */
export function queueAware({ network, messageBits }: NodeSettings): Forwarding {
  const shortlist = new ViewBuilder(network);
  const easyReach = (EASY_SINR * (typicalInterference(network) + network.noisePower)) ** (-1 / network.alpha);
  const firstPatience = Math.ceil(messageBits / STALLED_BITS_PER_ATTEMPT);

  return {
    decide(node, view) {
      const own = node.router.choose(view);
      if (own === NO_RELAY) return undefined;
      const nextHops = backlogOf(node) > 0 ? findNextHops(node, view, easyReach) : [];
      if (!nextHops.some(Boolean)) return decisionFor(node, view, own);
      const worths = nextHops.map((nextHop, index) => worthOf(nextHop, view, index));
      const index = weighAnswer(node.router, { view, own, scores: node.router.explain(view) }, worths, shortlist);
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

function worthOf(nextHop: NextHop | undefined, view: View, index: number): number {
  if (!nextHop) return 0;
  const isLastHop = nextHop.message.destination === view.address[index];
  return nextHop.alignment / (isLastHop ? 1 : 1 + view.load[index] / HALVING_LOAD);
}
