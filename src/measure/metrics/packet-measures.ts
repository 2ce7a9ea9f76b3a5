/** What a sweep keeps of a run on a packet radio, beside the figures that every run has. */

import { ratioOrNull } from '../../math/statistics.js';
import { totalOf } from '../../math/sums.js';
import { LOSS_CAUSES } from '../../truth/broker/packet/frame.js';
import { PACKET_DROP_CAUSES } from '../packet/result.js';
import type { PacketRunResult } from '../result.js';

type Reader = (result: PacketRunResult) => number | null;

/** A stack could give every node names of its own, and each name takes 15 columns of summary.csv. */
export const MAX_REPORTED_NAMES = 200;
const MAC_COUNTS = ['sent', 'received', 'succeeded', 'noAck', 'channelBusy', 'queueFull'] as const;
const OVER_NODES = ['mean', 'min', 'max', 'sum', 'nodes'] as const;
const REPORTED = new RegExp(`^reported\\.(.+)\\.(${OVER_NODES.join('|')})$`);

/** A column for each name, such as `macNoAck`. */
function family<Prefix extends string, Name extends string>(
  prefix: Prefix,
  names: readonly Name[],
  countsOf: (result: PacketRunResult) => Partial<Record<Name, number>>,
): Record<`${Prefix}${Capitalize<Name>}`, Reader> {
  const columns = names.map((name): [string, Reader] => [
    prefix + name[0].toUpperCase() + name.slice(1),
    (result) => countsOf(result)[name] ?? 0,
  ]);
  return Object.fromEntries(columns) as Record<`${Prefix}${Capitalize<Name>}`, Reader>;
}

/** Of the messages made in the timeline's windows after the last fault that has an end. */
function deliveryAfterFaults({ scenario, deliveryTimeline }: PacketRunResult): number | null {
  const calmSeconds = Math.max(0, ...scenario.faults.map(({ until = 0 }) => until)) * scenario.slotSeconds;
  const calm = deliveryTimeline.filter(({ fromSeconds }) => fromSeconds >= calmSeconds);
  return ratioOrNull(totalOf(calm.map(({ delivered }) => delivered)), totalOf(calm.map(({ generated }) => generated)));
}

/** In the order of the columns. */
const READERS = {
  deliveryRatio: ({ deliveryRatio }) => deliveryRatio,
  meanDelaySeconds: ({ delaySeconds }) => delaySeconds.mean,
  medianDelaySeconds: ({ delaySeconds }) => delaySeconds.p50,
  p90DelaySeconds: ({ delaySeconds }) => delaySeconds.p90,
  meanHops: ({ hops }) => hops.mean,
  controlFrames: ({ overhead }) => overhead.controlFrames,
  controlBytes: ({ overhead }) => overhead.controlBytes,
  controlShare: ({ overhead }) => overhead.controlShare,
  framesPerDelivery: ({ overhead }) => overhead.framesPerDelivery,
  messageFramesPerDelivery: ({ mac, overhead: { framesPerDelivery, controlFrames, stackAcks = 0 } }) =>
    framesPerDelivery && framesPerDelivery * (1 - controlFrames / (mac.sent - stackAcks)),
  medianRouteSetupSeconds: ({ routeSetup }) => routeSetup.medianSeconds,
  maxRouteSetupSeconds: ({ routeSetup }) => routeSetup.maxSeconds,
  neverDelivered: ({ routeSetup }) => routeSetup.neverDelivered,
  channelLoad: ({ channelUse }) => channelUse.load,
  meanDutyCycle: ({ channelUse }) => channelUse.meanDutyCycle,
  maxDutyCycle: ({ channelUse }) => channelUse.maxDutyCycle,
  meanMilliwatts: ({ energy }) => energy.meanMilliwatts,
  millijoulesPerDelivery: ({ energy }) => energy.millijoulesPerDelivery,
  ...family('millijoules', ['sending', 'listening', 'asleep'], ({ energy }) => energy.millijoules),
  ...family('mac', MAC_COUNTS, ({ mac }) => mac),
  ...family('unicastLost', LOSS_CAUSES, ({ frames }) => frames.unicast.lost),
  ...family('broadcastLost', LOSS_CAUSES, ({ frames }) => frames.broadcast.lost),
  ...family('acksLost', LOSS_CAUSES, ({ frames }) => frames.acks.lost),
  ...family('dropped', PACKET_DROP_CAUSES, ({ drops }) => drops),
  badDeliveries: ({ badDeliveries: { corrupt, forged, misplaced } }) => corrupt + forged + misplaced,
  airtimePerDeliverySeconds: ({ overhead }) => overhead.airtimePerDeliverySeconds,
  meanRouteStretch: ({ routeStretch }) => routeStretch.mean,
  medianRouteStretch: ({ routeStretch }) => routeStretch.p50,
  meanAgeSeconds: ({ knowledge }) => knowledge.meanAgeSeconds,
  gainErrorDb: ({ knowledge }) => knowledge.gainErrorDb,
  unicastLossRatio: ({ frames: { unicast } }) =>
    ratioOrNull(totalOf(Object.values(unicast.lost)), unicast.sent - unicast.onAir),
  goodputMbps: ({ goodputMbps }) => goodputMbps ?? null,
  linkGoodputMbps: ({ linkGoodputMbps }) => linkGoodputMbps ?? null,
  meanRateMbps: ({ meanRateMbps }) => meanRateMbps ?? null,
  bitMetresPerSecond: ({ bitMetresPerSecond }) => bitMetresPerSecond,
  deliveredBitMetresPerSecond: ({ deliveredBitMetresPerSecond }) => deliveredBitMetresPerSecond,
  loopedMessages: ({ loopedMessages }) => loopedMessages,
  duplicateDeliveries: ({ badDeliveries }) => badDeliveries.duplicate,
  deliveryAfterFaults,
} satisfies Record<string, Reader>;

export type PacketMetric = keyof typeof READERS;
export const PACKET_METRICS = Object.keys(READERS) as PacketMetric[];

/** Named as in a run's result, such as `reported.rank.mean`. */
export type ReportedMetric = `reported.${string}`;

export function isReportedMetric(name: string): name is ReportedMetric {
  return REPORTED.test(name);
}

/** All that any of the runs has, by name. */
export function reportedMetricsIn(runs: readonly object[]): ReportedMetric[] {
  const names = new Set(runs.flatMap((run) => Object.keys(run).flatMap((key) => REPORTED.exec(key)?.[1] ?? [])));
  return [...names].sort().flatMap((name) => OVER_NODES.map((figure) => `reported.${name}.${figure}` as const));
}

/** A sum that overflowed is no measurement, and JSON could not store it. */
const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null);

export function packetMeasuresOf(result: PacketRunResult): Record<PacketMetric | ReportedMetric, number | null> {
  const reported = Object.entries(result.reported).slice(0, MAX_REPORTED_NAMES);
  return Object.fromEntries([
    ...Object.entries(READERS).map(([metric, read]) => [metric, read(result)]),
    ...reported.flatMap(([name, values]) =>
      OVER_NODES.map((figure) => [`reported.${name}.${figure}`, finiteOrNull(values[figure])]),
    ),
  ]);
}
