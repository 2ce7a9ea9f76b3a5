import type { Estimate } from '../../math/statistics.js';
import type { Overrides } from '../../scenario/overrides.js';
import type { Metric } from '../../study/pool/measures.js';
import { labelOf } from '../../study/sweep/grid.js';
import { leadingMetricOf, metricsOf } from '../../study/sweep/metrics.js';
import type { SweepResult } from '../../study/sweep/result.js';
import { responsiveChart } from '../chart.js';
import { type Curve, curveChart, extentOf, scaled } from '../curve-chart.js';
import { shortened } from '../format.js';
import { type Html, html } from '../html.js';
import { card, sideBySide } from '../page.js';
import type { Arrangement } from './arrange.js';
import { type MetricTitle, titleOfMetric } from './titles.js';

const MAX_PANELS = 12;
const MAX_CHARTS = 36;
/** Over all charts; each point takes some 200 bytes. */
const MAX_POINTS = 24_000;

interface Subject {
  name: string;
  axisTitle: string;
  meaning: string;
  estimates: { values: Overrides; estimate: Estimate | null }[];
  level?: number;
}

export type TitledMetric = MetricTitle & { metric: Metric };

/** In the unit of its title. */
export function inUnit({ unit }: MetricTitle, estimate: Estimate | null = null): Estimate | null {
  return scaled(estimate, unit === '%' ? 100 : 1);
}

/** The leading metric, then whatever else has a title and is not the same in every run. */
export function tellingMetrics(result: SweepResult): TitledMetric[] {
  const { study, runs } = result;
  const tells = (metric: Metric): boolean => new Set(runs.map((run) => run[metric] ?? null)).size > 1;
  const isAlone = (metric: Metric): boolean => runs.length === 1 && runs[0][metric] !== null;
  const telling = metricsOf(study, runs).filter((metric) => tells(metric) || isAlone(metric));
  return [...new Set([leadingMetricOf(result), ...telling])].flatMap((metric) => {
    const title = titleOfMetric(metric);
    return title ? { ...title, metric } : [];
  });
}

function subjectsOf(result: SweepResult): Subject[] {
  const { summary, differences, study } = result;
  const metrics = tellingMetrics(result);
  const [leading] = metrics;
  const [first, ...rest] = metrics.map((title): Subject => {
    const { metric, name, unit, meaning } = title;
    const estimates = summary.map((point) => ({ values: point.values, estimate: inUnit(title, point[metric]) }));
    const isUnsettled = metric === 'eer' && summary.some(({ eerSettled }) => eerSettled === false);
    return { name: isUnsettled ? `${name} (not settled)` : name, axisTitle: `${name} (${unit})`, meaning, estimates };
  });
  if (!study.baseline) return [first, ...rest];
  const paired: Subject = {
    name: `${leading.name} against ${study.baseline.key} = ${shortened(labelOf(study.baseline.value), 40)}`,
    axisTitle: leading.metric === 'adorp' ? 'Share of the baseline’s ADORP (%)' : 'Share of the baseline’s (%)',
    meaning: 'Paired seed by seed, which takes out the luck of the layout.',
    estimates: differences.flatMap(({ metric, values, ratio }) =>
      metric === leading.metric ? { values, estimate: scaled(ratio, 100) } : [],
    ),
    level: 100,
  };
  return [first, paired, ...rest];
}

export async function sweepCharts(
  result: SweepResult,
  { x, panels }: Arrangement,
): Promise<{ charts: Html; isCut: boolean }> {
  const keyOf = (values: Overrides): string => JSON.stringify(result.study.vary.map(({ key }) => values[key]));
  const shown = panels.slice(0, MAX_PANELS);
  const points = shown.reduce((sum, { curves }) => sum + curves.length * curves[0].points.length, 0);
  const subjects = subjectsOf(result);
  const room = Math.max(1, Math.floor(Math.min(MAX_CHARTS / shown.length, MAX_POINTS / points)));
  const cards: Html[] = [];
  for (const { name, axisTitle, meaning, estimates, level } of subjects.slice(0, room)) {
    const found = new Map(estimates.map(({ values, estimate }) => [keyOf(values), estimate]));
    const curvesByPanel = shown.map(({ curves }): Curve[] =>
      curves
        .map((curve) => ({
          ...curve,
          points: curve.points.map(({ x, values }) => ({ x, estimate: found.get(keyOf(values)) ?? null })),
        }))
        .filter(({ points }) => points.some(({ estimate }) => estimate)),
    );
    const [least, most] = extentOf(curvesByPanel.flat());
    const domain: [number, number] = [Math.min(least, level ?? least), Math.max(most, level ?? most)];
    const y = { title: axisTitle, domain: domain[0] < domain[1] ? domain : undefined };
    for (const [panel, curves] of curvesByPanel.entries()) {
      if (curves.length === 0) continue;
      const { title } = shown[panel];
      const chart = await responsiveChart(title ? `${name} at ${shortened(title, 120)}` : name, 'half', (width) =>
        curveChart({ x, y, curves, level }, width),
      );
      cards.push(card(name, [title && html`<strong>At ${shortened(title, 120)}.</strong> `, meaning], chart));
    }
  }
  return { charts: sideBySide(cards), isCut: shown.length < panels.length || room < subjects.length };
}
