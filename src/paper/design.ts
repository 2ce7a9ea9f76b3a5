/** The paper's settings, and how much work goes into each. */

import { z } from 'zod';
import type { ScenarioInput } from '../scenario/schema.js';

export const ALPHAS = [3, 4];
const P_VALUES = [0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5];
const ZONE_NODES = [0.5, 1, 2, 3, 5, 10, 20, 30];
export const SNRS_DB = [-40, -30, -20, -10, 0, 10, 20, 30];
/** The paper's losses against SO are those at the peak of ADORP. */
export const PEAK_P = 0.25;
export const PROPOSED = ['so', 'bo', 'nso', 'nbo'];
export const END_TO_END_AGENTS = ['nbo', 'nn'];
export const END_TO_END_NODES = 100;
export const END_TO_END_BUFFER = 200;

/** One setting of the probe, at density 1. */
export interface ProbePoint {
  alpha: number;
  pTx: number;
  zoneNodes: number;
  snrDb: number | null;
}

const count = z.int().min(1).max(1000);

export const designSchema = z.object({
  name: z.enum(['quick', 'full']),
  seed: z.number(),
  /** A block is what one worker computes and saves at a time. A multiple of the batches in a block. */
  blockTrials: z.int().min(1),
  blocks: count,
  peakBlocks: count,
  endToEnd: z.array(z.object({ pTx: z.number(), warmupSlots: z.int(), slots: z.int() })).min(1),
  /** Networks for each end-to-end point. */
  runs: count,
});

export type Design = z.infer<typeof designSchema>;

export function paperSlots(pTx: number): number {
  return Math.round(1e5 / pTx + 8e5);
}

export function designOf(isQuick: boolean, seed: number): Design {
  if (isQuick) {
    // Full buffers start with a burst of one-hop deliveries, which would swamp a short run.
    const endToEnd = [0.05, 0.2, 0.4].map((pTx) => ({
      pTx,
      warmupSlots: Math.round(600 / pTx),
      slots: Math.round(400 / pTx),
    }));
    return { name: 'quick', seed, blockTrials: 20_000, blocks: 1, peakBlocks: 10, endToEnd, runs: 3 };
  }
  const endToEnd = [0.05, 0.2, 0.5].map((pTx) => ({ pTx, warmupSlots: 0, slots: paperSlots(pTx) }));
  return { name: 'full', seed, blockTrials: 250_000, blocks: 4, peakBlocks: 16, endToEnd, runs: 6 };
}

/** The paper's usual setting, with these changes. */
export function pointWith(changes: Partial<ProbePoint>): ProbePoint {
  return { alpha: 3, pTx: 0.15, zoneNodes: 30, snrDb: null, ...changes };
}

export function nameOf({ alpha, pTx, zoneNodes, snrDb }: ProbePoint): string {
  return `alpha${alpha}_p${pTx}_zone${zoneNodes}${snrDb === null ? '' : `_snr${snrDb}`}`;
}

export const POINTS_BY_P = ALPHAS.flatMap((alpha) => P_VALUES.map((pTx) => pointWith({ alpha, pTx })));
export const POINTS_BY_ZONE = ALPHAS.flatMap((alpha) => ZONE_NODES.map((zoneNodes) => pointWith({ alpha, zoneNodes })));
export const POINTS_BY_SNR = SNRS_DB.map((snrDb) => pointWith({ snrDb }));

export interface Block {
  point: ProbePoint;
  seed: number;
  firstTrial: number;
  trials: number;
}

/** Every point meets the same numbered trials, so differences between points are paired too. */
export function blocksOf({ seed, blockTrials: trials, blocks, peakBlocks }: Design): Block[] {
  const points = new Map([...POINTS_BY_P, ...POINTS_BY_ZONE, ...POINTS_BY_SNR].map((point) => [nameOf(point), point]));
  return [...points.values()].flatMap((point) =>
    Array.from({ length: point.pTx === PEAK_P ? peakBlocks : blocks }, (_, block) => ({
      point,
      seed,
      firstTrial: block * trials,
      trials,
    })),
  );
}

export function probeScenario({ alpha, pTx, zoneNodes, snrDb }: ProbePoint, seed: number): ScenarioInput {
  return { seed, topology: { poisson: {} }, channel: { alpha, snrDb }, mac: { pTx }, routing: { zoneNodes } };
}

/** 100 nodes on 1,000 m². */
export function endToEndScenario({ pTx, warmupSlots, slots }: Design['endToEnd'][number], seed: number): ScenarioInput {
  return {
    seed,
    slots,
    warmupSlots,
    topology: { poisson: { meanNodes: END_TO_END_NODES, density: 0.1, wrap: true, exactCount: true } },
    mobility: { model: 'home', variance: 2.84 },
    channel: { alpha: 3, fading: { model: 'iid' } },
    mac: { pTx },
    knowledge: { mode: 'ideal' },
    routing: { zoneNodes: 30, forwarding: 'opportunistic' },
    traffic: { model: 'saturated', messageBits: 20, buffer: END_TO_END_BUFFER },
  };
}
