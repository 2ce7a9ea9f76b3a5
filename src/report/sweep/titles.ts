import type { IdealMetric, Metric } from '../../measure/metrics/measures.js';
import { isReportedMetric, type PacketMetric } from '../../measure/metrics/packet-measures.js';
import { PROGRESS_UNIT } from '../theme.js';
import { capitalised, spelt } from './key-titles.js';

export interface MetricTitle {
  name: string;
  unit: string;
  meaning: string;
}

const IDEAL_TITLES: Record<IdealMetric, MetricTitle> = {
  adorp: { name: 'ADORP', unit: PROGRESS_UNIT, meaning: 'Rate times hop length, per slot and unit area.' },
  eer: {
    name: 'eeR',
    unit: PROGRESS_UNIT,
    meaning: 'Delivered bits times end-to-end distance, per slot and unit area.',
  },
  deliveryRatio: { name: 'Delivery ratio', unit: '%', meaning: 'The share of all messages that arrived.' },
  meanDelaySlots: { name: 'Mean delay', unit: 'slots', meaning: 'Of the delivered messages.' },
  meanHops: { name: 'Mean path', unit: 'hops', meaning: 'Of the delivered messages.' },
  coverage: {
    name: 'Zone known',
    unit: '%',
    meaning: 'The share of its true neighbours that a deciding node knows of.',
  },
  meanAgeSlots: { name: 'Knowledge age', unit: 'slots', meaning: 'At decisions, by the nodes’ own timestamps.' },
  gainErrorDb: {
    name: 'Gain error',
    unit: 'dB, RMS',
    meaning: 'Believed gains against true ones, when they were acted on.',
  },
  positionError: {
    name: 'Position error',
    unit: 'm, RMS',
    meaning: 'Believed positions against true ones, at decisions.',
  },
};

/** The packet metrics that get a chart. The others are in a table, by their columns' names. */
const PACKET_TITLES: Partial<Record<PacketMetric, MetricTitle>> = {
  meanDelaySeconds: { name: 'Mean delay', unit: 's', meaning: 'Of the delivered messages.' },
  controlShare: {
    name: 'Control overhead',
    unit: '%',
    meaning: 'The share of the bytes sent in frames with no message.',
  },
  messageFramesPerDelivery: {
    name: 'Cost of a delivery, without control frames',
    unit: 'frames',
    meaning: 'Retries included.',
  },
  framesPerDelivery: { name: 'Cost of a delivery', unit: 'frames', meaning: 'Control frames and retries included.' },
  airtimePerDeliverySeconds: {
    name: 'Airtime for a delivery',
    unit: 's',
    meaning: 'Of all frames, acknowledgements too.',
  },
  goodputMbps: { name: 'Goodput', unit: 'Mb/s', meaning: 'Of the messages that reached their destinations.' },
  linkGoodputMbps: { name: 'Link goodput', unit: 'Mb/s', meaning: 'Of all acknowledged frames, so every hop counts.' },
  bitMetresPerSecond: {
    name: 'Transport over hops',
    unit: 'bit·m/s',
    meaning: 'Bits of messages × the length of each hop that they made.',
  },
  deliveredBitMetresPerSecond: {
    name: 'Transport from end to end',
    unit: 'bit·m/s',
    meaning: 'Delivered bits × the distance from source to destination.',
  },
  meanRateMbps: { name: 'Mean rate', unit: 'Mb/s', meaning: 'Over the attempts at unicasts.' },
  meanRouteStretch: {
    name: 'Route stretch',
    unit: 'times',
    meaning: 'The cost of a delivered message’s path over that of the best.',
  },
  meanAgeSeconds: { name: 'Reading age', unit: 's', meaning: 'Of the reading behind a unicast, on average.' },
  medianRouteSetupSeconds: {
    name: 'Time until routes work',
    unit: 's',
    meaning: 'From a source’s first message to its first delivery: the median of the sources that had one.',
  },
  meanDutyCycle: { name: 'Channel use', unit: '%', meaning: 'The share of the time that a node sends, on average.' },
  meanMilliwatts: { name: 'Power', unit: 'mW', meaning: 'Of a node’s radio, on average.' },
  millijoulesPerDelivery: { name: 'Energy for a delivery', unit: 'mJ', meaning: 'Of all radios, listening included.' },
  macReceived: { name: 'Received', unit: 'frames', meaning: 'Data frames that reached a node that they were for.' },
};

const TITLES: Partial<Record<Metric, MetricTitle>> = { ...IDEAL_TITLES, ...PACKET_TITLES };

/** Undefined for a metric that gets no chart. */
export function titleOfMetric(metric: Metric): MetricTitle | undefined {
  if (!(isReportedMetric(metric) && metric.endsWith('.mean'))) return TITLES[metric];
  const name = metric.slice('reported.'.length, -'.mean'.length);
  return {
    name: capitalised(spelt(name)),
    unit: 'mean',
    meaning: 'Reported by the stack: the mean over the nodes that did.',
  };
}
