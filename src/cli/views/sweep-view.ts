import { counted } from '../../files/output/counts.js';
import type { Estimate } from '../../math/statistics.js';
import type { Metric } from '../../measure/metrics/measures.js';
import { hasPacketRadio, leadingMetricOf } from '../../measure/metrics/names.js';
import { describePoint, labelOf } from '../../study/sweep/grid.js';
import type { SweepFailure, SweepPoint, SweepResult } from '../../study/sweep/result.js';
import { isCost } from '../../study/sweep/trust.js';
import { columns, figure, interval, percent } from '../print.js';
import { starred } from './run-parts.js';

const SHOWN_POINTS = 200;
const PACKET_COLUMNS: Metric[] = ['deliveryRatio', 'meanDelaySeconds', 'framesPerDelivery', 'meanMilliwatts'];

function meanOf(point: SweepPoint, metric: Metric): string {
  return starred(point[metric]?.mean, metric === 'eer' ? point.eerSettled : null);
}

/** Those that follow the leading metric, without an interval. */
function sideMetricsOf({ study, summary }: SweepResult, leading: Metric): Metric[] {
  const metrics: Metric[] = hasPacketRadio(study) ? PACKET_COLUMNS : [leading === 'adorp' ? 'eer' : 'adorp'];
  return metrics.filter((metric) => metric !== leading && summary.some((point) => point[metric]));
}

const change = (ratio: number): string => `${ratio > 1 ? '+' : ''}${percent(ratio - 1)}`;
const changeCells = (ratio?: Estimate | null): string[] =>
  ratio ? [change(ratio.mean), ratio.ci95?.map(change).join(' to ') ?? '–'] : ['–', '–'];

/** A row for each cost and grid point: its typical change from the baseline, and then that of its mean. */
function costsView({ study: { vary, baseline }, differences }: SweepResult, shown: Metric[]): string {
  const costs = differences.filter(({ metric }) => isCost(metric) && shown.includes(metric));
  if (!baseline || costs.length === 0) return '';
  const header = [...vary.map(({ key }) => key), `against ${labelOf(baseline.value)}`];
  const rows = costs
    .slice(0, SHOWN_POINTS)
    .map(({ values, metric, typicalRatio, ratio }) => [
      ...vary.map(({ key }) => labelOf(values[key])),
      metric,
      ...changeCells(typicalRatio),
      ...changeCells(ratio),
    ]);
  return `\n\n${columns([[...header, 'on a typical seed', '95% interval', 'of the mean', '95% interval'], ...rows])}`;
}

/** A row a grid point: the main metric, or the one whose precision was asked for, and its paired change from the baseline. */
export function sweepView(result: SweepResult): string {
  const { study, summary, differences } = result;
  const { vary, baseline } = study;
  const metric = study.precision?.metric ?? leadingMetricOf(result);
  const others = sideMetricsOf(result, metric);
  const changes = new Map(differences.filter((row) => row.metric === metric).map((row) => [row.values, row.ratio]));
  const isStarred = summary.some(({ eerSettled }) => eerSettled === false);
  const titleOf = (name: Metric): string => (name === 'eer' && isStarred ? 'eer (* not settled)' : name);
  const header = [...vary.map(({ key }) => key), 'runs', titleOf(metric), '95% interval', ...others.map(titleOf)];
  if (baseline && !isCost(metric)) header.push(`${metric} against ${labelOf(baseline.value)}`, 'paired 95% interval');
  const begun = summary.filter(({ runs, failed }) => runs + failed > 0);
  const rows = begun.slice(0, SHOWN_POINTS).map((point) => {
    const ratio = changes.get(point.values);
    return [
      ...vary.map(({ key }) => labelOf(point.values[key])),
      point.failed > 0 ? `${point.runs} (${point.failed} failed)` : String(point.runs),
      meanOf(point, metric),
      interval(point[metric]?.ci95),
      ...others.map((other) => meanOf(point, other)),
      ...(ratio && !isCost(metric) ? changeCells(ratio) : []),
    ];
  });
  const hidden = summary.length - rows.length;
  const rest = hidden > 0 ? `\n… and ${counted(hidden, 'more grid point')}` : '';
  return columns([header, ...rows]) + rest + costsView(result, [metric, ...others]);
}

export function failureView({ values, seed, error }: SweepFailure): string {
  return `failed: ${describePoint({ ...values, seed })}: ${error}`;
}

/** What to know before trusting the table. */
export function sweepWarnings({ study, summary, runs }: SweepResult): string[] {
  const { precision } = study;
  const warnings: string[] = [];
  const crashed = runs.filter(({ agentFailures }) => agentFailures > 0).length;
  if (crashed > 0)
    warnings.push(`routing code crashed nodes in ${counted(crashed, 'run')}: see agentFailures in runs.csv`);
  if (!precision) return warnings;
  const { metric, maxRuns, share } = precision;
  const short = summary.filter((point) => !point.precisionReached && point.runs >= maxRuns).length;
  const empty = summary.filter((point) => point.runs > 0 && !point[metric]).length;
  if (short > 0) {
    warnings.push(
      `${metric} is not within ${figure(100 * share)}% after ${maxRuns} runs at ${counted(short, 'grid point')}: raise --max-runs or ${hasPacketRadio(study) ? 'seconds' : 'slots'}`,
    );
  }
  if (empty > 0) warnings.push(`there was no ${metric} to measure at ${counted(empty, 'grid point')}`);
  return warnings;
}
