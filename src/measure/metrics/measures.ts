/** What a sweep keeps of a run. None of it depends on the machine or the clock. */

import { z } from 'zod';
import { ratioOrNull } from '../../math/statistics.js';
import { EER_STEPS, type EerStep, isPacketResult, type RunResult } from '../result.js';
import { type PacketMetric, packetMeasuresOf, type ReportedMetric } from './packet-measures.js';

const figure = z.number().nullable();
const count = z.int().min(0);

/** What every run has, in the order of the columns of runs.csv on the ideal radio. */
export const measuresSchema = z.object({
  adorp: figure,
  eer: figure,
  fingerprint: z.string(),
  nodes: count,
  generated: count,
  delivered: count,
  inNetwork: count,
  dropped: count,
  deliveryRatio: figure,
  meanDelaySlots: figure,
  meanHops: figure,
  coverage: figure,
  meanAgeSlots: figure,
  gainErrorDb: figure,
  positionError: figure,
  /** The nodes that their routing code crashed. */
  agentFailures: count,
});

/** A step of a run's `eerAccount`, such as `eerAccount.aim`. */
export type AccountMeasure = `eerAccount.${EerStep}`;
export const ACCOUNT_MEASURES = EER_STEPS.map((step): AccountMeasure => `eerAccount.${step}`);

export type Measures = z.infer<typeof measuresSchema> &
  Partial<Record<PacketMetric | ReportedMetric | AccountMeasure, number | null>>;

/** The measures that get a mean and an interval at each grid point of the ideal radio. */
export const IDEAL_METRICS = [
  'adorp',
  'eer',
  'deliveryRatio',
  'meanDelaySlots',
  'meanHops',
  'coverage',
  'meanAgeSlots',
  'gainErrorDb',
  'positionError',
] as const satisfies (keyof Measures)[];

export type IdealMetric = (typeof IDEAL_METRICS)[number];
export type Metric = IdealMetric | PacketMetric | ReportedMetric;

export function measuresOf(result: RunResult): Measures {
  const { messages, knowledge, eerAccount } = result;
  return {
    adorp: result.adorp.mean,
    eer: result.eer,
    fingerprint: result.fingerprint,
    nodes: result.nodes,
    ...messages,
    deliveryRatio: ratioOrNull(messages.delivered, messages.generated),
    meanDelaySlots: result.delaySlots.mean,
    meanHops: result.hops.mean,
    coverage: knowledge.coverage,
    meanAgeSlots: knowledge.meanAgeSlots,
    gainErrorDb: knowledge.gainErrorDb,
    positionError: knowledge.positionError,
    agentFailures: result.agentFailures.length,
    ...(eerAccount && Object.fromEntries(EER_STEPS.map((step, index) => [ACCOUNT_MEASURES[index], eerAccount[step]]))),
    ...(isPacketResult(result) && packetMeasuresOf(result)),
  };
}
