/** What the claims' tests are written with. Comparisons are paired, and in per cent. */

import type { Estimate } from '../../math/statistics.js';
import { ALPHAS, type ProbePoint, pointWith } from '../design.js';
import { type Findings, pairedRatio, transformed } from '../findings.js';
import type { Case } from './verdict.js';

type Measure = (point: ProbePoint, agent: string) => Estimate | null;
type Comparison = (tops: number[], bottoms: number[]) => Estimate | null;
export const share: Comparison = (tops, bottoms) => transformed(pairedRatio(tops, bottoms), (ratio) => 100 * ratio);
export const gain: Comparison = (tops, bottoms) => transformed(share(tops, bottoms), (percent) => percent - 100);
export const loss: Comparison = (tops, bottoms) => transformed(share(tops, bottoms), (percent) => 100 - percent);

export const schemeName = (agent: string): string => (agent === 'threshold' ? agent : agent.toUpperCase());
export const decibels = (level: number | null): string => `${String(level).replace('-', '−')} dB`;
export const byP = ({ alpha, pTx }: ProbePoint): string => `α = ${alpha}, p = ${pTx}`;
export const byZone = ({ alpha, zoneNodes }: ProbePoint): string => `α = ${alpha}, N_A = ${zoneNodes}`;
export const bySnr = ({ snrDb }: ProbePoint): string => decibels(snrDb);
export const withAlphas = (changes: Partial<ProbePoint>): ProbePoint[] =>
  ALPHAS.map((alpha) => pointWith({ ...changes, alpha }));

/** Measures an agent against `other`, at the same point. */
export function against(other: string, compare: Comparison, findings: Findings): Measure {
  return (point, agent) => compare(findings.adorp(point, agent), findings.adorp(point, other));
}

/** A case for each agent at each point. */
export function casesOf(
  agents: string[],
  points: ProbePoint[],
  describe: (point: ProbePoint) => string,
  measure: Measure,
): Case[] {
  return agents.flatMap((agent) =>
    points.map((point) => ({
      at: `${agents.length > 1 ? `${schemeName(agent)}, ` : ''}${describe(point)}`,
      estimate: measure(point, agent),
    })),
  );
}
