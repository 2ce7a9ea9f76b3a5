/** From what was seen of the messages to the result's figures of them. */

import type { Distribution } from '../../math/histogram.js';
import { ratioOrNull } from '../../math/statistics.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import type { Deliveries, MessageCounts, RunResult } from '../result.js';
import { nameOfMessage } from '../trace/records.js';
import { nameOfDestination } from './audience.js';
import type { Arrivals, PacketCollector } from './collector.js';
import type { Endings, FateCounts } from './message-endings.js';
import { PACKET_DROP_CAUSES, type PacketDropCause, type PacketResult } from './result.js';

type MessageFigures = Pick<RunResult, 'messages' | 'flows' | keyof Deliveries> &
  Pick<
    PacketResult,
    'deliveryRatio' | 'delaySeconds' | 'routeSetup' | 'undelivered' | 'routes' | 'deliveryTimeline' | 'broadcasts'
  >;

export function messageFiguresOf(plan: PacketPlan, collector: PacketCollector, endings: Endings): MessageFigures {
  const { ids } = plan.site;
  const { slotSeconds, warmupSlots, measure } = plan.scenario;
  const { generated, delivered, inNetwork, dropped, ...deliveries } = accountOf(collector.total, endings.total);
  const { made, reachedAll } = collector.broadcasts;
  const windowCount = Math.ceil(Math.max(0, collector.slotsDone - warmupSlots) / measure.windowSlots);
  return {
    messages: { generated, delivered, inNetwork, dropped },
    ...deliveries,
    deliveryRatio: ratioOrNull(delivered, generated),
    delaySeconds: scaled(deliveries.delaySlots, slotSeconds),
    flows: collector.flows.map((arrivals, flow) => ({
      from: ids[plan.flows[flow].source],
      to: nameOfDestination(plan, plan.flows[flow].destination),
      deliveryRatio: ratioOrNull(arrivals.delivered, arrivals.generated),
      ...accountOf(arrivals, endings.byFlow[flow]),
    })),
    ...(plan.hasBroadcasts && { broadcasts: { made, reachedAll } }),
    routeSetup: routeSetupOf(collector, slotSeconds),
    undelivered: endings.listed.map((message) => ({
      message: nameOfMessage(message),
      source: ids[message.source],
      destination: nameOfDestination(plan, message.destination),
      bornSeconds: message.bornSlot * slotSeconds,
      lastNode: ids[message.lastNode],
      lastSeconds: message.lastSlot * slotSeconds,
      hops: message.hops,
      fate: message.fate,
      ...(message.missed && { missed: { ...message.missed, nodes: message.missed.nodes.map((node) => ids[node]) } }),
    })),
    routes: [...collector.routes]
      .sort(([a], [b]) => a - b)
      .map(([route, messages]) => ({
        from: ids[Math.floor(route / ids.length)],
        to: ids[route % ids.length],
        messages,
      })),
    deliveryTimeline: Array.from({ length: windowCount }, (_, window) => ({
      fromSeconds: (warmupSlots + window * measure.windowSlots) * slotSeconds,
      ...(collector.windows[window] ?? { generated: 0, delivered: 0 }),
    })),
  };
}

function accountOf(
  { generated, delivered, delaySlots, hops }: Arrivals,
  fates: FateCounts,
): MessageCounts & Deliveries {
  const drops = Object.fromEntries(PACKET_DROP_CAUSES.map((cause) => [cause, fates[cause] ?? 0]));
  return {
    generated,
    delivered,
    inNetwork: fates.inNetwork ?? 0,
    dropped: Object.values(drops).reduce((sum, count) => sum + count),
    drops: drops as Record<PacketDropCause, number>,
    delaySlots: delaySlots.describe(),
    hops: hops.describe(),
  };
}

function routeSetupOf({ byStream }: PacketCollector, slotSeconds: number): PacketResult['routeSetup'] {
  const seconds = [...byStream.values()]
    .flatMap(({ setupSlots }) => (setupSlots === undefined ? [] : setupSlots * slotSeconds))
    .sort((a, b) => a - b);
  return {
    medianSeconds: seconds[(seconds.length - 1) >> 1] ?? null,
    maxSeconds: seconds.at(-1) ?? null,
    neverDelivered: byStream.size - seconds.length,
  };
}

function scaled({ count, mean, p50, p90, p99, max, histogram }: Distribution, factor: number): Distribution {
  const times = (value: number | null): number | null => (value === null ? null : value * factor);
  return {
    count,
    mean: times(mean),
    p50: times(p50),
    p90: times(p90),
    p99: times(p99),
    max: times(max),
    histogram: histogram.map(([value, often]) => [value * factor, often]),
  };
}
