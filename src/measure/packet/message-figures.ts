/** From what was seen of the messages to the result's figures of them. */

import type { Distribution } from '../../math/histogram.js';
import { ratioOrNull } from '../../math/statistics.js';
import type { PacketPlan } from '../../plan/plan.js';
import { messageKey } from '../../protocol/message.js';
import { nameOfMessage } from '../../trace/records.js';
import type { Deliveries, MessageCounts, RunResult } from '../result.js';
import type { Arrivals, PacketCollector } from './collector.js';
import { lastNewsOf, type News, type TrackedMessage } from './message-tracker.js';
import { PACKET_DROP_CAUSES, type PacketDropCause, type PacketResult, type Undelivered } from './result.js';

const MAX_UNDELIVERED_LISTED = 10_000;

type MessageFigures = Pick<RunResult, 'messages' | 'flows' | keyof Deliveries> &
  Pick<PacketResult, 'deliveryRatio' | 'delaySeconds' | 'routeSetup' | 'undelivered' | 'routes' | 'deliveryTimeline'>;

/** An undelivered message as the run leaves it. */
export type Ending = Omit<News, 'fate'> & Pick<Undelivered, 'fate'> & { message: TrackedMessage };

/** `held` has the keys of the messages that are known to be in some node. */
export function endingsOf({ tracker }: PacketCollector, held: ReadonlySet<number>): Ending[] {
  return [...tracker.undelivered.values()].map((message) => {
    const isHeld = !message.isLate && held.has(messageKey(message));
    const { last, lastSlot, fate } = isHeld ? message : lastNewsOf(message);
    return { message, last, lastSlot, fate: isHeld ? 'inNetwork' : fate };
  });
}

export function messageFiguresOf(plan: PacketPlan, collector: PacketCollector, undelivered: Ending[]): MessageFigures {
  const { ids } = plan.site;
  const { slotSeconds, warmupSlots, measure } = plan.scenario;
  const fatesByFlow = plan.flows.map((): Undelivered['fate'][] => []);
  for (const { message, fate } of undelivered) fatesByFlow[message.stream]?.push(fate);
  const { generated, delivered, inNetwork, dropped, ...deliveries } = accountOf(
    collector.total,
    undelivered.map(({ fate }) => fate),
  );
  const windowCount = Math.ceil(Math.max(0, collector.slotsDone - warmupSlots) / measure.windowSlots);
  return {
    messages: { generated, delivered, inNetwork, dropped },
    ...deliveries,
    deliveryRatio: ratioOrNull(delivered, generated),
    delaySeconds: scaled(deliveries.delaySlots, slotSeconds),
    flows: collector.flows.map((arrivals, flow) => ({
      from: ids[plan.flows[flow].source],
      to: ids[plan.flows[flow].destination],
      deliveryRatio: ratioOrNull(arrivals.delivered, arrivals.generated),
      ...accountOf(arrivals, fatesByFlow[flow]),
    })),
    routeSetup: routeSetupOf(collector, slotSeconds),
    undelivered: undelivered.slice(0, MAX_UNDELIVERED_LISTED).map(({ message, last, lastSlot, fate }) => ({
      message: nameOfMessage(message),
      source: ids[message.source],
      destination: ids[message.destination],
      bornSeconds: message.bornSlot * slotSeconds,
      lastNode: ids[last.node],
      lastSeconds: lastSlot * slotSeconds,
      hops: last.hops,
      fate,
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
  fates: Undelivered['fate'][],
): MessageCounts & Deliveries {
  const countOf = (fate: Undelivered['fate']): number => fates.filter((other) => other === fate).length;
  const drops = Object.fromEntries(PACKET_DROP_CAUSES.map((cause) => [cause, countOf(cause)]));
  const inNetwork = countOf('inNetwork');
  return {
    generated,
    delivered,
    inNetwork,
    dropped: fates.length - inNetwork,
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
