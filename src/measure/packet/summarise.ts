import { Histogram } from '../../math/histogram.js';
import { meanOf, ratioOrNull } from '../../math/statistics.js';
import { leastAndMostOf, sumOf } from '../../math/sums.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import type { PacketRunResult } from '../result.js';
import { footerOf, headerOf } from '../result-header.js';
import type { RunFacts } from '../shard-output.js';
import { agentDoubtsAbout, agentFiguresOf } from './agent-figures.js';
import { airtimeTimelineOf } from './airtime-timeline.js';
import { auditDoubtsAbout, knowledgeFiguresOf } from './audit/knowledge-figures.js';
import type { PacketCollector } from './collector.js';
import {
  dutyCycleDoubtsAbout,
  idleFaultDoubtsAbout,
  packetDoubtsAbout,
  roleDoubtsAbout,
  sleepDoubtsAbout,
} from './doubts.js';
import { endingsOf } from './message-endings.js';
import { messageFiguresOf } from './message-figures.js';
import { countsByNode, nodeFiguresOf, radioFiguresOf } from './radio-figures.js';
import { rateFiguresOf } from './rate-figures.js';
import type { NodeResult, PacketResult } from './result.js';
import type { PacketCensus } from './tallies.js';

/** The audit of a packet radio is of readings alone. */
const UNAUDITED = { meanAgeSlots: null, coverage: null, ghostShare: null, positionError: null };

/** The ideal radio's own figures are null or empty: they rest on Shannon's rates. */
export function summarisePackets(
  plan: PacketPlan,
  collector: PacketCollector,
  facts: RunFacts<PacketCensus>,
): PacketRunResult {
  const { censuses } = facts;
  const header = headerOf(plan, collector);
  const counts = countsByNode(censuses, header.nodes);
  const measured = { slots: header.slots, deliveries: sumOf(collector.deliveriesByWindow, (count) => count ?? 0) };
  const radio = radioFiguresOf(plan, counts, censuses, measured);
  const endings = endingsOf(collector, new Set(censuses.flatMap(({ heldMessages }) => heldMessages)));
  const messages = messageFiguresOf(plan, collector, endings);
  const perNode = counts.map(
    (row, node): NodeResult => ({
      id: plan.site.ids[node],
      stack: plan.packet.stacks[plan.packet.stackOf[node]].reference,
      ...collector.byNode[node],
      ...(plan.hasBroadcasts && { broadcastShare: broadcastShareOf(collector, node) }),
      lastSeenHere: endings.lastSeen[node],
      ...nodeFiguresOf(plan, row),
      isDown: false,
      reported: {},
    }),
  );
  for (const node of censuses.flatMap(({ downNodes }) => downNodes)) perNode[node].isDown = true;
  for (const [node, name, value] of censuses.flatMap(({ reported }) => reported)) perNode[node].reported[name] = value;
  const { unicast, broadcast } = radio.frames;
  const windowSeconds = messages.deliveryTimeline.map(({ fromSeconds }) => fromSeconds);
  const knowledge = knowledgeFiguresOf(plan, collector.audit, windowSeconds);
  return {
    ...header,
    ...(plan.site.isGraphLayout && { isGraphLayout: true }),
    seconds: header.slots * plan.scenario.slotSeconds,
    adorp: { mean: null, ci95: null },
    eer: null,
    eerSettled: null,
    transmissions: {
      sent: radio.mac.sent,
      withRelay: unicast.sent,
      received: unicast.received,
      beaconsHeard: broadcast.received,
    },
    ...messages,
    ...(plan.sinks.length > 1 && { sinks: plan.sinks.map((sink) => plan.site.ids[sink]) }),
    badDeliveries: { ...collector.tracker.badDeliveries },
    loopedMessages: collector.tracker.looped.size,
    ...radio,
    ...rateFiguresOf(plan, censuses, measured),
    ...collector.transport.describe(header.slots),
    reported: reportedOver(perNode),
    perNode,
    airtimeTimeline: airtimeTimelineOf(plan, censuses, collector.deliveriesByWindow, windowSeconds),
    routeStretch: collector.stretch.describe(windowSeconds),
    knowledge: { ...UNAUDITED, auditedDecisions: 0, ageSlots: new Histogram().describe(), ...knowledge },
    timeline: [],
    stacks: plan.packet.stacks.map(({ reference, nodeCount }) => ({ stack: reference, nodes: nodeCount })),
    ...agentFiguresOf(plan, censuses),
    meanDecisionLagSlots: null,
    ...footerOf(plan, collector, facts, [
      ...packetDoubtsAbout(plan, collector, messages, censuses),
      ...roleDoubtsAbout(plan, perNode),
      ...dutyCycleDoubtsAbout(plan, perNode),
      ...sleepDoubtsAbout(plan, perNode),
      ...auditDoubtsAbout(plan, collector.audit),
      ...idleFaultDoubtsAbout(plan, radio),
      ...agentDoubtsAbout(plan, censuses),
    ]),
  };
}

function broadcastShareOf({ broadcasts: { made, byNode } }: PacketCollector, node: number): number | null {
  return ratioOrNull(byNode[node].received, made - byNode[node].made);
}

function reportedOver(nodes: NodeResult[]): PacketResult['reported'] {
  const names = [...new Set(nodes.flatMap(({ reported }) => Object.keys(reported)))].sort();
  return Object.fromEntries(
    names.map((name) => {
      const values = nodes.flatMap(({ reported }) => (Object.hasOwn(reported, name) ? reported[name] : []));
      const mean = meanOf(values);
      const total = values.reduce((a, b) => a + b);
      // Values of both signs may overflow on the way to a sum that fits.
      const sum = Number.isFinite(total) ? total : mean * values.length;
      const [min, max] = leastAndMostOf(values);
      return [name, { nodes: values.length, mean, min, max, sum }];
    }),
  );
}
