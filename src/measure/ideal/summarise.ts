import type { AgentUsage } from '../../hosts/code/host.js';
import { ratioOrNull } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import type { Plan } from '../../scenario/plan/plan.js';
import { roams } from '../../truth/world/mobility/settings.js';
import { agentResultsOf } from '../agent-results.js';
import { forwardingDoubts, forwardingOf } from '../forwarding-summary.js';
import type { ForwardingCensus } from '../forwarding-watch.js';
import type { Deliveries, FlowResult, IdealRunResult, KnowledgeErrors, RunResult } from '../result.js';
import { footerOf, headerOf } from '../result-header.js';
import type { RunFacts } from '../shard-output.js';
import type { Collector, Stretch } from './collector.js';
import { doubtsAbout } from './doubts.js';
import { eerAccountOf } from './eer-account.js';
import type { Account } from './ledger.js';
import { hasEerSettled } from './settling.js';
import { pairAt, TALLY } from './shard-tallies.js';

/** What a shard holds at this moment. */
export interface Census {
  heldMessages: number;
  /** By agent; null for one that is not metered or not on this shard. */
  usage: (AgentUsage | null)[];
  /** For each agent on this shard. */
  unreadOptions: string[][];
  /** Whether every node's agent has `route`. */
  allRoute: boolean;
  forwarding: ForwardingCensus;
}

export function summarise(plan: Plan, collector: Collector, facts: RunFacts<Census>): IdealRunResult {
  const { censuses } = facts;
  const { scenario, site, network } = plan;
  const { ledger, measured, windows } = collector;
  const { tally } = measured;
  const { generated, delivered, dropped } = ledger.total;
  const inNetwork = ledger.countInNetwork(sumOf(censuses, ({ heldMessages }) => heldMessages));
  const { traffic } = scenario;
  const messages = { generated, delivered, inNetwork, dropped };
  const forwarding = censuses.map((census) => census.forwarding);
  const allRoute = censuses.every((census) => census.allRoute);
  return {
    ...headerOf(plan, collector),
    adorp: collector.adorp.estimate() ?? { mean: null, ci95: null },
    ...endToEndOf(plan, measured),
    eerSettled: hasEerSettled(traffic.model, messages),
    transmissions: {
      sent: tally[TALLY.sent],
      withRelay: tally[TALLY.withRelay],
      received: tally[TALLY.received],
      beaconsHeard: tally[TALLY.beaconsHeard],
    },
    messages,
    ...deliveriesOf(ledger.total),
    flows: plan.flows.map(({ source, destination }, flow) =>
      flowResult(site.ids[source], site.ids[destination], ledger.flows[flow]),
    ),
    forwarding: forwardingOf(plan, forwarding),
    knowledge: {
      ...errorsOf(measured, plan),
      auditedDecisions: tally[TALLY.audits],
      ageSlots: collector.ageSlots.describe(),
    },
    timeline: windows.map((window, index) => ({
      fromSlot: scenario.warmupSlots + index * scenario.measure.windowSlots,
      slots: window.slots,
      adorp: (pairAt(window.tally, TALLY.progress) * network.zoneRadius) / (window.slots * site.area),
      delivered: window.delivered,
      ...errorsOf(window, plan),
    })),
    agents: agentResultsOf(
      plan,
      censuses.map(({ usage }) => usage),
    ),
    meanDecisionLagSlots: ratioOrNull(tally[TALLY.lagSlots], tally[TALLY.lagged]),
    ...footerOf(plan, collector, facts, [
      ...doubtsAbout(
        plan,
        tally,
        censuses.flatMap(({ unreadOptions }) => unreadOptions),
      ),
      ...forwardingDoubts(plan, forwarding, allRoute, {
        rule: `${scenario.routing.forwarding} forwarding`,
        toObey: 'set routing.forwarding to agent, or ',
        toProgress: ', or try another routing.forwarding',
      }),
    ]),
  };
}

function endToEndOf({ scenario, site, network }: Plan, measured: Stretch): Pick<RunResult, 'eer' | 'eerAccount'> {
  const { traffic, mobility } = scenario;
  if (traffic.model === 'none' || measured.slots === 0) return { eer: null };
  const areaSlots = measured.slots * site.area;
  const eer = (traffic.messageBits * measured.deliveredDistance) / areaSlots;
  if (roams(mobility)) return { eer };
  return { eer, eerAccount: eerAccountOf(measured.tally, network.zoneRadius / areaSlots, traffic.messageBits, eer) };
}

function errorsOf(stretch: Stretch, { network }: Plan): KnowledgeErrors {
  const { tally } = stretch;
  const entries = tally[TALLY.entries];
  const rootMean = (pair: number, unit: number): number | null =>
    entries > 0 ? unit * Math.sqrt(pairAt(tally, pair) / entries) : null;
  return {
    coverage: ratioOrNull(tally[TALLY.knownZoneNodes], tally[TALLY.zoneNodes]),
    ghostShare: ratioOrNull(entries - tally[TALLY.knownZoneNodes], entries),
    meanAgeSlots: ratioOrNull(tally[TALLY.ageSlots], entries),
    gainErrorDb: rootMean(TALLY.squaredGainErrorDb, 1),
    positionError: rootMean(TALLY.squaredPositionError, network.zoneRadius),
  };
}

function deliveriesOf({ drops, delaySlots, hops }: Account): Deliveries {
  return { drops: { ...drops }, delaySlots: delaySlots.describe(), hops: hops.describe() };
}

function flowResult(from: string, to: string, account: Account): FlowResult {
  const { generated, delivered, dropped } = account;
  const counts = { generated, delivered, inNetwork: generated - delivered - dropped, dropped };
  return { from, to, ...counts, deliveryRatio: ratioOrNull(delivered, generated), ...deliveriesOf(account) };
}
