import { isDeepStrictEqual } from 'node:util';
import type { Estimate } from '../../math/statistics.js';
import { leastAndMostOf } from '../../math/sums.js';
import type { Metric } from '../../measure/metrics/measures.js';
import { leadingMetricOf, metricsOf } from '../../measure/metrics/names.js';
import { isReportedMetric } from '../../measure/metrics/packet-measures.js';
import type { Overrides } from '../../scenario/overrides.js';
import type { SweepResult } from '../../study/sweep/result.js';
import { responsiveChart } from '../chart.js';
import { type Curve, curveChart, extentOf, scaled } from '../curve-chart.js';
import { plural } from '../format.js';
import { type Content, type Html, html } from '../html.js';
import { card, sideBySide } from '../page.js';
import type { Arrangement, Panel } from './arrange.js';
import { capitalised, keyTitlesOf } from './key-titles.js';
import { type MetricTitle, titleOfMetric } from './titles.js';

const MAX_PANELS = 12;
const MAX_CHARTS = 48;
const MAX_UNLISTED_CHARTS = 4;
const UNBOUNDED: Subject['bounds'] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
/** Over all charts; each point takes some 200 bytes. */
const MAX_POINTS = 24_000;

interface Subject {
  name: string;
  axisTitle: string;
  meaning: string;
  estimates: { values: Overrides; estimate: Estimate | null }[];
  /** What the figure can be. An interval from few seeds may reach beyond. */
  bounds: [least: number, most: number];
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

function boundsOf({ metric, unit }: TitledMetric): Subject['bounds'] {
  return [isReportedMetric(metric) ? Number.NEGATIVE_INFINITY : 0, unit === '%' ? 100 : Number.POSITIVE_INFINITY];
}

function within([least, most]: Subject['bounds'], estimate: Estimate | null = null): Estimate | null {
  if (!estimate?.ci95) return estimate;
  const {
    mean,
    ci95: [low, high],
  } = estimate;
  return { mean, ci95: [Math.min(mean, Math.max(least, low)), Math.max(mean, Math.min(most, high))] };
}

function subjectsOf(result: SweepResult): Subject[] {
  const { summary, differences, study } = result;
  const metrics = tellingMetrics(result);
  const [leading] = metrics;
  const [first, ...rest] = metrics.map((title): Subject => {
    const { metric, name, unit, meaning } = title;
    const estimates = summary.map((point) => ({ values: point.values, estimate: inUnit(title, point[metric]) }));
    const isUnsettled = metric === 'eer' && summary.some(({ eerSettled }) => eerSettled === false);
    return {
      name: isUnsettled ? `${name} (not settled)` : name,
      axisTitle: `${name} (${unit})`,
      meaning,
      estimates,
      bounds: boundsOf(title),
    };
  });
  if (!study.baseline) return [first, ...rest];
  const title = keyTitlesOf(study)[study.baseline.key];
  const baseline = `${title.name} ${title.quantityOf(study.baseline.value)}`;
  const paired: Subject = {
    name: `${leading.name} relative to ${baseline}`,
    axisTitle: `${leading.name} (% of the baseline)`,
    meaning: `The grey line is the baseline, ${baseline}. Runs are paired by seed.`,
    bounds: [isReportedMetric(leading.metric) ? Number.NEGATIVE_INFINITY : 0, Number.POSITIVE_INFINITY],
    estimates: differences.flatMap(({ metric, values, ratio }) =>
      metric === leading.metric ? { values, estimate: scaled(ratio, 100) } : [],
    ),
    level: 100,
  };
  return [first, paired, ...rest];
}

/** What the marks of one chart stand for. */
function noteOn({ summary }: SweepResult, curves: Curve[], hasBars: boolean, isClipped: boolean): string {
  const [least, most] = leastAndMostOf(summary.flatMap(({ runs }) => (runs > 0 ? runs : [])));
  if (most === 1) return 'Each point is one run, so it has no interval.';
  const seeds = least === most ? plural(most, 'seed') : `${least} to ${most} seeds`;
  const intervalsOf = ({ points }: Curve): number => points.filter(({ estimate }) => estimate?.ci95).length;
  const marks = hasBars || curves.every((curve) => intervalsOf(curve) < 2) ? 'bars' : 'bands';
  return `Points are means of ${seeds}, and ${marks} are 95% confidence intervals${isClipped ? ', cut to the possible values' : ''}.`;
}

interface Drawn {
  subject: string;
  panel: string;
  id: string;
  card: Html;
}

function contentsOf(drawn: Drawn[]): Html {
  const items = [...new Set(drawn.map(({ subject }) => subject))].map((name) => {
    const own = drawn.filter(({ subject }) => subject === name);
    const links = own.map(({ id, panel }) => html` <a href="#${id}">${panel || name}</a>`);
    return html`<li>${own[0].panel && html`<strong>${name}</strong>`}${links}</li>`;
  });
  const caption = html`To save each as a figure: <code>wanet report DIR --svg figures</code>`;
  return card(`The ${plural(drawn.length, 'chart')}`, caption, html`<ul class="contents">${items}</ul>`);
}

export async function sweepCharts(
  result: SweepResult,
  { x, xName, legendTitle, panels }: Arrangement,
): Promise<{ charts: Content; isCut: boolean }> {
  const keyOf = (values: Overrides): string => JSON.stringify(result.study.vary.map(({ key }) => values[key]));
  const shown = panels.slice(0, MAX_PANELS);
  const points = shown.reduce((sum, { curves }) => sum + curves.length * curves[0].points.length, 0);
  const subjects = subjectsOf(result);
  const room = Math.max(1, Math.floor(Math.min(MAX_CHARTS / shown.length, MAX_POINTS / points)));
  const drawn: Drawn[] = [];
  for (const { name, axisTitle, meaning, estimates, bounds, level } of subjects.slice(0, room)) {
    const found = new Map(estimates.map(({ values, estimate }) => [keyOf(values), estimate]));
    const curvesIn = ({ curves }: Panel, limits: Subject['bounds']): Curve[] =>
      curves
        .map((curve) => ({
          ...curve,
          points: curve.points.map(({ x, values }) => ({ x, estimate: within(limits, found.get(keyOf(values))) })),
        }))
        .filter(({ points }) => points.some(({ estimate }) => estimate));
    const [least, most] = extentOf(shown.flatMap((panel) => curvesIn(panel, bounds)));
    const domain: [number, number] = [Math.min(least, level ?? least), Math.max(most, level ?? most)];
    const y = { title: axisTitle, domain: domain[0] < domain[1] ? domain : undefined };
    for (const panel of shown) {
      const curves = curvesIn(panel, bounds);
      if (curves.length === 0) continue;
      const isClipped = !isDeepStrictEqual(curves, curvesIn(panel, UNBOUNDED));
      const note = `${meaning} ${noteOn(result, curves, x.scale === 'names', isClipped)}`;
      const chart = await responsiveChart(
        `${name}, by ${xName}${panel.title && `, at ${panel.title}`}`,
        'half',
        (width) => curveChart({ x, y, curves, level, legendTitle, mayCoincide: true }, width),
        { note, saved: 'narrow' },
      );
      const id = `chart-${drawn.length + 1}`;
      const caption = [panel.title && html`<strong>${capitalised(panel.title)}.</strong> `, note];
      drawn.push({ subject: name, panel: panel.title, id, card: card(name, caption, chart, id) });
    }
  }
  return {
    charts: [drawn.length > MAX_UNLISTED_CHARTS && contentsOf(drawn), sideBySide(drawn.map(({ card }) => card))],
    isCut: shown.length < panels.length || room < subjects.length,
  };
}
