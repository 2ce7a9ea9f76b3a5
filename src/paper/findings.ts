import { rateOverPlane, typicalInterference } from '../contracts/toolkit/index.js';
import { rateAt } from '../math/radio.js';
import { type Estimate, estimateRatio } from '../math/statistics.js';
import type { AccountMeasure } from '../measure/metrics/measures.js';
import type { SweepRun } from '../study/sweep/result.js';
import { type Design, nameOf, type ProbePoint, pointWith } from './design.js';
import { type Batches, networkAt } from './probe-block.js';

export const METRIC_P_VALUES = [0.01, 0.1, 0.5];
export const METRIC_SIGNALS_DB = Array.from({ length: 81 }, (_, step) => step - 50);

/** All that was measured, as independent samples. Samples at the same place in two lists met the same networks. */
export class Findings {
  constructor(
    readonly design: Design,
    /** By the point's name; a list of blocks each. */
    private readonly blocks: ReadonlyMap<string, Batches[]>,
    /** By p, in the order of the seeds. */
    private readonly runs: ReadonlyMap<number, SweepRun[]>,
  ) {}

  adorp(point: ProbePoint, agent: string): number[] {
    return (this.blocks.get(nameOf(point)) ?? []).flatMap((batches) => batches[agent]);
  }

  endToEnd(pTx: number, agent: string, metric: 'adorp' | 'eer' | AccountMeasure): number[] {
    const runs = (this.runs.get(pTx) ?? []).filter(({ values }) => values['routing.agent'] === agent);
    return runs.map((run) => run[metric] ?? Number.NaN);
  }

  hasEerSettled(pTx: number, agent: string): boolean {
    return !this.runs
      .get(pTx)
      ?.some(({ values, eerSettled }) => values['routing.agent'] === agent && eerSettled === false);
  }
}

/** On the samples that both lists have. Null when the bottom is 0. */
export function pairedRatio(tops: number[], bottoms: number[]): Estimate | null {
  const pairs = Math.min(tops.length, bottoms.length);
  return estimateRatio(tops.slice(0, pairs), bottoms.slice(0, pairs));
}

/** Through a function that only rises or only falls, so that the interval's ends stay its ends. */
export function transformed(estimate: Estimate | null, change: (value: number) => number): Estimate | null {
  if (!estimate || !Number.isFinite(change(estimate.mean))) return null;
  const ends = estimate.ci95?.map(change) ?? [];
  const hasEnds = ends.length > 0 && ends.every(Number.isFinite);
  return { mean: change(estimate.mean), ci95: hasEnds ? [Math.min(...ends), Math.max(...ends)] : null };
}

/** The two narrow metrics for a relay at distance 1 and α = 4, by its signal S/ρ. */
export function narrowMetrics(pTx: number): Record<'nso' | 'nbo', (signal: number) => number> {
  const network = networkAt(pointWith({ alpha: 4, pTx }));
  const rate = rateOverPlane(network);
  return { nso: (signal) => rate(signal), nbo: (signal) => rateAt(signal / typicalInterference(network)) };
}
