/** The paper's five result figures, as plots and as tidy rows. */

import { fromDecibels } from '../math/radio.js';
import { type Estimate, estimateMean } from '../math/statistics.js';
import { type Curve, type CurvePlot, extentOf, scaled } from '../report/curve-chart.js';
import { PROGRESS_UNIT } from '../report/theme.js';
import { PAPER_AGENTS } from '../study/probe/probe.js';
import { estimateCells } from '../study/sweep/tables.js';
import { against, loss, schemeName } from './claims/cases.js';
import {
  ALPHAS,
  END_TO_END_AGENTS,
  POINTS_BY_P,
  POINTS_BY_SNR,
  POINTS_BY_ZONE,
  PROPOSED,
  type ProbePoint,
} from './design.js';
import { type Findings, METRIC_P_VALUES, METRIC_SIGNALS_DB, narrowMetrics } from './findings.js';

export interface Figure {
  /** Its files' name, without the ending. */
  name: string;
  title: string;
  setting: string;
  panels: (CurvePlot & { title: string })[];
  rows: Record<string, unknown>[];
}

const P_AXIS = { title: 'p (chance to transmit in a slot)', domain: [0, 0.52] as [number, number] };
const ADORP_TITLE = `ADORP (${PROGRESS_UNIT})`;
const UPPER_BOUND = 'upper bound';

interface ProbeRow extends ProbePoint {
  agent: string;
  estimate: Estimate | null;
}

export function figuresOf(findings: Findings): Figure[] {
  const rowsAt = (points: ProbePoint[]): ProbeRow[] =>
    PAPER_AGENTS.flatMap((agent) =>
      points.map((point) => ({ ...point, agent, estimate: estimateMean(findings.adorp(point, agent)) })),
    );
  const byZone = rowsAt(POINTS_BY_ZONE);
  return [
    metricFigure(),
    pFigure(findings, rowsAt(POINTS_BY_P)),
    probeFigure([...byZone, ...upperBound(byZone)], {
      name: 'adorp-by-zone',
      title: 'ADORP against the size of the zone',
      setting: 'p = 0.15, no noise',
      x: { title: 'N_A (mean nodes in a zone)', scale: 'log' },
      key: 'zoneNodes',
    }),
    probeFigure(rowsAt(POINTS_BY_SNR), {
      name: 'adorp-by-snr',
      title: 'ADORP against the SNR',
      setting: 'p = 0.15, 30 nodes in a zone',
      x: { title: 'SNR at distance 1 (dB)' },
      key: 'snrDb',
      hasLogTwin: true,
    }),
    endToEndFigure(findings),
  ];
}

function rangeFromZero(estimates: (Estimate | null)[]): [number, number] {
  return [0, Math.max(...estimates.map((estimate) => estimate?.ci95?.[1] ?? estimate?.mean ?? 0))];
}

/** SO's best ADORP, times the chance that the zone is not empty. */
function upperBound(rows: ProbeRow[]): ProbeRow[] {
  return ALPHAS.flatMap((alpha) => {
    const optimal = rows.filter((row) => row.alpha === alpha && row.agent === 'so');
    const [{ estimate: best }] = optimal.toSorted((a, b) => (b.estimate?.mean ?? 0) - (a.estimate?.mean ?? 0));
    return optimal.map((row) => ({ ...row, agent: UPPER_BOUND, estimate: scaled(best, -Math.expm1(-row.zoneNodes)) }));
  });
}

type Subject = Omit<Figure, 'panels' | 'rows'> & { x: CurvePlot['x']; key: keyof ProbePoint; hasLogTwin?: boolean };

function probeFigure(rows: ProbeRow[], { name, title, setting, x, key, hasLogTwin }: Subject): Figure {
  const y = { title: ADORP_TITLE, domain: rangeFromZero(rows.map(({ estimate }) => estimate)) };
  const panels = [...new Set(rows.map(({ alpha }) => alpha))].flatMap((alpha): Figure['panels'] => {
    const curves = [...new Set(rows.map(({ agent }) => agent))].map(
      (agent): Curve => ({
        ...(agent === UPPER_BOUND ? { name: agent, isDashed: true, isUnmarked: true } : { name: schemeName(agent) }),
        points: rows
          .filter((row) => row.alpha === alpha && row.agent === agent)
          .map((row) => ({ x: row[key] as number, estimate: row.estimate })),
      }),
    );
    const panel = { title: `α = ${alpha}`, x, y, curves };
    return hasLogTwin
      ? [panel, { ...panel, title: `${panel.title}, on a log scale`, y: { title: ADORP_TITLE, scale: 'log' } }]
      : [panel];
  });
  const tidy = rows.map(({ estimate, ...row }) => ({ ...row, ...estimateCells('adorp', estimate) }));
  return { name, title, setting: `${setting}, density 1. Bands are 95% intervals.`, panels, rows: tidy };
}

/** The four schemes' curves nearly coincide, so their paired losses get panels of their own. */
function pFigure(findings: Findings, probeRows: ProbeRow[]): Figure {
  const figure = probeFigure(probeRows, {
    name: 'adorp-by-p',
    title: 'ADORP against the transmit probability',
    setting: '30 nodes in a zone, no noise',
    x: P_AXIS,
    key: 'pTx',
  });
  const lossOf = against('so', loss, findings);
  const curvesByAlpha = ALPHAS.map((alpha) =>
    PROPOSED.slice(1).map(
      (agent): Curve => ({
        name: schemeName(agent),
        look: PAPER_AGENTS.indexOf(agent),
        points: POINTS_BY_P.filter((point) => point.alpha === alpha).map((point) => ({
          x: point.pTx,
          estimate: lossOf(point, agent),
        })),
      }),
    ),
  );
  const [least, most] = extentOf(curvesByAlpha.flat());
  const y = { title: 'Loss against SO (%)', domain: [Math.min(0, least), most] as [number, number] };
  const panels = curvesByAlpha.map((curves, index) => ({
    title: `α = ${ALPHAS[index]}: the loss against SO`,
    x: P_AXIS,
    y,
    curves,
  }));
  const rows = probeRows.map((row, index) => ({
    ...figure.rows[index],
    ...estimateCells('lossPercent', lossOf(row, row.agent)),
  }));
  return { ...figure, panels: [...figure.panels, ...panels], rows };
}

function metricFigure(): Figure {
  const agents = ['nso', 'nbo'] as const;
  const series = agents.flatMap((agent) =>
    METRIC_P_VALUES.map((pTx, look) => {
      const metric = narrowMetrics(pTx)[agent];
      return {
        agent,
        look,
        pTx,
        points: METRIC_SIGNALS_DB.map((signalDb) => ({ signalDb, score: metric(fromDecibels(signalDb)) })),
      };
    }),
  );
  const curves = series.map(({ agent, look, pTx, points }) => ({
    name: `${schemeName(agent)}, p = ${pTx}`,
    look,
    isDashed: agent === 'nbo',
    isUnmarked: true,
    points: points.map(({ signalDb, score }) => ({ x: signalDb, estimate: { mean: score, ci95: null } })),
  }));
  const x = {
    title: 'Signal S/ρ (dB)',
    domain: [Math.min(...METRIC_SIGNALS_DB), Math.max(...METRIC_SIGNALS_DB)] as [number, number],
  };
  const title = 'Score (bit/s/Hz · m)';
  return {
    name: 'metrics',
    title: 'The NSO and NBO metrics',
    setting: 'A relay at distance 1, no noise, density 1. Computed, not sampled.',
    panels: [
      { title: 'α = 4', x, y: { title }, curves },
      { title: 'α = 4, on a log scale', x, y: { title, scale: 'log' }, curves },
    ],
    rows: series.flatMap(({ agent, pTx, points }) => points.map((point) => ({ alpha: 4, pTx, agent, ...point }))),
  };
}

function endToEndFigure(findings: Findings): Figure {
  const { endToEnd, runs, name } = findings.design;
  const rows = END_TO_END_AGENTS.flatMap((agent) =>
    endToEnd.map(({ pTx, slots }) => {
      const [eer, adorp] = (['eer', 'adorp'] as const).map((metric) =>
        estimateMean(findings.endToEnd(pTx, agent, metric)),
      );
      return { pTx, agent, slots, runs, eer, adorp, eerSettled: findings.hasEerSettled(pTx, agent) };
    }),
  );
  const curves = END_TO_END_AGENTS.flatMap((agent) =>
    (['eer', 'adorp'] as const).map(
      (metric): Curve => ({
        name: `${schemeName(agent)}: ${metric === 'eer' ? 'eeR' : 'ADORP'}`,
        look: PAPER_AGENTS.indexOf(agent),
        isDashed: metric === 'adorp',
        isUnmarked: metric === 'adorp',
        points: rows.filter((row) => row.agent === agent).map((row) => ({ x: row.pTx, estimate: row[metric] })),
      }),
    ),
  );
  const y = {
    title: `eeR and ADORP (${PROGRESS_UNIT})`,
    domain: rangeFromZero(rows.flatMap(({ eer, adorp }) => [eer, adorp])),
  };
  const unsettled = [...new Set(rows.filter(({ eerSettled }) => !eerSettled).map(({ pTx }) => pTx))];
  const doubt = unsettled.length > 0 ? ` eeR has not settled at p = ${unsettled.join(', ')}.` : '';
  return {
    name: 'eer-by-p',
    title: 'eeR against the transmit probability',
    setting: `100 nodes on 1,000 m². Bands are 95% intervals over ${runs} networks.${doubt}`,
    panels: [
      { title: `α = 3${name === 'quick' ? ', in runs far shorter than the paper’s' : ''}`, x: P_AXIS, y, curves },
    ],
    rows: rows.map(({ eer, adorp, eerSettled, ...row }) => ({
      ...row,
      ...estimateCells('eer', eer),
      ...estimateCells('adorp', adorp),
      eerSettled,
    })),
  };
}
