import type { View } from '../contracts/agent/agent.js';
import type { Verdict } from '../contracts/agent/verdict.js';
import type { Plan } from '../scenario/plan/plan.js';
import type { ForwardingResult, StuckCause } from './result.js';

/** A node is stuck after this many frames in a row with messages waiting and none sent; or fewer, if it never sent one. */
const STUCK_FRAMES = 100;
const NEVER_SENT_FRAMES = 10;
const CAUSES: StuckCause[] = ['noNeighbour', 'agent', 'noProgress'];

export type ForwardingCounts = Omit<ForwardingResult, 'stuck'>;

export interface ForwardingCensus {
  /** By agent. */
  counts: ForwardingCounts[];
  stuck: { address: number; cause: StuckCause }[];
}

/** Counts what the forwarding rule made of the agents' answers on one shard, over the whole run. */
export class ForwardingWatch {
  private readonly counts: ForwardingCounts[];
  /** By address. */
  private readonly framesHeld: Int32Array;
  private readonly hasSent: Uint8Array;
  private readonly causes: Uint8Array;

  constructor(private readonly plan: Plan) {
    const nodeCount = plan.site.ids.length;
    this.counts = plan.agents.map(() => ({ carried: 0, held: 0, weighed: 0, overridden: 0 }));
    this.framesHeld = new Int32Array(nodeCount);
    this.hasSent = new Uint8Array(nodeCount);
    this.causes = new Uint8Array(nodeCount);
  }

  decided(address: number, view: View, decision: Verdict | undefined): void {
    const isRefused = !decision || decision.isRuledOut;
    this.causes[address] = view.count === 0 ? 0 : isRefused ? 1 : 2;
    if (decision?.agentRelay === undefined) return;
    const counts = this.counts[this.plan.agentOf[address]];
    counts.weighed++;
    if (decision.agentRelay !== decision.relay) counts.overridden++;
  }

  offered(address: number, isCarried: boolean): void {
    const counts = this.counts[this.plan.agentOf[address]];
    if (isCarried) {
      counts.carried++;
      this.hasSent[address] = 1;
      this.framesHeld[address] = 0;
    } else {
      counts.held++;
      this.framesHeld[address]++;
    }
  }

  /** A saturated node is often left with messages that suit none of its relays, so it counts only if it never sent. */
  census(): ForwardingCensus {
    const patience = this.plan.scenario.traffic.model === 'saturated' ? Number.POSITIVE_INFINITY : STUCK_FRAMES;
    const stuck: ForwardingCensus['stuck'] = [];
    for (const [address, frames] of this.framesHeld.entries()) {
      if (frames >= (this.hasSent[address] ? patience : NEVER_SENT_FRAMES))
        stuck.push({ address, cause: CAUSES[this.causes[address]] });
    }
    return { counts: structuredClone(this.counts), stuck };
  }
}
