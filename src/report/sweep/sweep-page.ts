import type { Estimate } from '../../math/statistics.js';
import { UNSETTLED_EER } from '../../measure/ideal/settling.js';
import { hasPacketRadio, metricsOf } from '../../measure/metrics/names.js';
import type { Overrides } from '../../scenario/overrides.js';
import { doubtsIn } from '../../study/sweep/doubts.js';
import { SweepFolder } from '../../study/sweep/folder.js';
import { resultOf, resultWarnings, type SweepResult } from '../../study/sweep/result.js';
import type { Study } from '../../study/sweep/study.js';
import { readStudy } from '../../study/sweep/study-file.js';
import { isCost } from '../../study/sweep/trust.js';
import { scaled } from '../curve-chart.js';
import { fixed, NOTHING, plural, shortened, significant, whole } from '../format.js';
import { type Content, html } from '../html.js';
import { type Page, scenarioCard, tableCard } from '../page.js';
import { arrange } from './arrange.js';
import { capitalised, keyTitlesOf } from './key-titles.js';
import { inUnit, sweepCharts, type TitledMetric, tellingMetrics } from './sweep-charts.js';

const MAX_ROWS = 2000;
const MAX_COLUMNS = 12;

export async function sweepPage(folder: string, xKey: string | undefined): Promise<Page> {
  const warnings: string[] = [];
  const { study, outcomes } = new SweepFolder(folder, readStudy(folder), (warning) => warnings.push(warning));
  const result = resultOf(study, outcomes);
  const { runs, summary } = result;
  const arrangement = arrange(study, xKey);
  const drawn = arrangement && (await sweepCharts(result, arrangement));
  if (drawn?.isCut) warnings.push('The grid is too large for every chart to be drawn. summary.csv has all of it.');
  warnings.push(...gapsIn(result), ...resultWarnings(result).map((warning) => `${warning}.`));
  const titles = keyTitlesOf(study);
  return {
    kind: 'sweep',
    title: capitalised(study.vary.map(({ key }) => titles[key].name).join(' × ')) || 'Replications of one scenario',
    facts: [
      plural(summary.length, 'grid point'),
      plural(runs.length, 'run'),
      ...study.vary.map(({ key, values }) => `${key}: ${shortened(values.map(titles[key].nameOf).join(', '), 250)}`),
      'bands and bars: 95% intervals across seeds',
    ],
    warnings,
    cautions: [...(study.warnings ?? []), ...doubtsIn(study, outcomes)],
    body: [drawn?.charts, tables(result), scenarioCard(study.scenario, 'At the first grid point.')],
  };
}

function gapsIn({ missing, failures, summary, runs }: SweepResult): string[] {
  const imprecise = summary.filter(({ precisionReached }) => precisionReached === false).length;
  const crashed = runs.filter(({ agentFailures }) => agentFailures > 0).length;
  return [
    missing > 0 && `The sweep is unfinished, with ${plural(missing, 'run')} to go. The same sweep command resumes it.`,
    failures.length > 0 && `${plural(failures.length, 'run')} failed; the means are of the others.`,
    imprecise > 0 && `${plural(imprecise, 'grid point')} fell short of the precision asked for.`,
    crashed > 0 && `Routing code crashed nodes in ${plural(crashed, 'run')}.`,
    summary.some(({ runs }) => runs === 1) && 'A grid point with a single run has no interval.',
  ].filter((gap) => gap !== false);
}

/** The mean, to three digits, or to the second digit of its margin if that is finer. */
function withMargin(estimate: Estimate | null): Content {
  if (!estimate) return NOTHING;
  const { mean, ci95 } = estimate;
  const [below, above] = ci95 ? [mean - ci95[0], ci95[1] - mean] : [0, 0];
  const margin = Math.max(below, above);
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(Math.min(margin, Math.abs(mean) / 10))));
  const show = (value: number): string =>
    decimals > 6 ? significant(value) : decimals > 0 ? fixed(value, decimals) : whole(value);
  const isEven = margin - Math.min(below, above) <= 1e-6 * margin || show(below) === show(above);
  const margins = isEven ? `± ${show(margin)}` : `−${show(below)} +${show(above)}`;
  return [show(mean), ci95 && html` <span class="margin">${margins}</span>`];
}

/** A table's first columns, which say where in the grid a row is. */
function gridColumnsOf(study: Study): { keys: string[]; cellsOf(values: Overrides): string[] } {
  const titles = keyTitlesOf(study);
  return {
    keys: study.vary.map(({ key }) => titles[key].heading),
    cellsOf: (values) => study.vary.map(({ key }) => titles[key].nameOf(values[key])),
  };
}

/** A rare seed can decide the mean of a cost, so the typical ratio comes first. */
function costsTable({ study, differences }: SweepResult, metrics: TitledMetric[]): Content {
  const { keys, cellsOf } = gridColumnsOf(study);
  const names = new Map(metrics.map(({ metric, name }) => [metric, name]));
  return tableCard({
    title: 'Costs against the baseline',
    caption:
      'The typical ratio is the geometric mean of the seeds’ own ratios. Trust its interval more than the other.',
    headings: [...keys, 'Cost', 'Typical ratio (%)', 'Ratio of the means (%)'],
    rows: differences
      .filter(({ metric }) => isCost(metric) && names.has(metric))
      .map(({ values, metric, typicalRatio, ratio }) => [
        ...cellsOf(values),
        names.get(metric),
        withMargin(scaled(typicalRatio, 100)),
        withMargin(scaled(ratio, 100)),
      ]),
    textColumns: keys.length + 1,
    maxRows: MAX_ROWS,
  });
}

/** A packet radio has more metrics than fit across a page, so here they run down it. */
function allMetricsTable({ study, summary, runs }: SweepResult): Content {
  const { cellsOf } = gridColumnsOf(study);
  const points = summary.slice(0, MAX_COLUMNS);
  const rest = points.length < summary.length ? ` These are the first ${MAX_COLUMNS} grid points.` : '';
  return tableCard({
    title: 'Every metric',
    caption: `By its column in summary.csv, leaving out those that are 0 throughout.${rest}`,
    headings: ['Metric', ...points.map(({ values }) => cellsOf(values).join(', ') || 'Mean')],
    rows: metricsOf(study, runs)
      .filter((metric) => points.some((point) => point[metric]?.mean))
      .map((metric) => [metric, ...points.map((point) => withMargin(point[metric] ?? null))]),
    textColumns: 1,
    maxRows: MAX_ROWS,
  });
}

function tables(result: SweepResult): Content {
  const { study, summary, differences, failures } = result;
  const { keys, cellsOf } = gridColumnsOf(study);
  const metrics = tellingMetrics(result).slice(0, 2 * MAX_COLUMNS);
  const [leading] = metrics;
  const isStarred =
    metrics.some(({ metric }) => metric === 'eer') && summary.some(({ eerSettled }) => eerSettled === false);
  return [
    tableCard({
      title: 'Every grid point',
      caption: `Means across seeds, with the reach of their 95% intervals.${isStarred ? ` * eeR has ${UNSETTLED_EER}.` : ''}`,
      headings: [...keys, 'Runs', ...metrics.map(({ name, unit }) => `${name} (${unit})`)],
      rows: summary.map((point) => [
        ...cellsOf(point.values),
        whole(point.runs),
        ...metrics.map((title) => [
          withMargin(inUnit(title, point[title.metric])),
          title.metric === 'eer' && point.eerSettled === false && '*',
        ]),
      ]),
      textColumns: keys.length,
      maxRows: MAX_ROWS,
    }),
    study.baseline &&
      tableCard({
        title: 'Paired differences',
        caption: `${leading.name} against ${study.baseline.key} = ${keyTitlesOf(study)[study.baseline.key].nameOf(study.baseline.value)}, on the seeds that both finished.`,
        headings: [
          ...keys,
          'Pairs',
          `Difference (${leading.unit === '%' ? 'percentage points' : leading.unit})`,
          'Share of the baseline (%)',
        ],
        rows: differences
          .filter(({ metric }) => metric === leading.metric)
          .map(({ values, pairs, difference, ratio }) => [
            ...cellsOf(values),
            whole(pairs),
            withMargin(inUnit(leading, difference)),
            withMargin(scaled(ratio, 100)),
          ]),
        textColumns: keys.length,
        maxRows: MAX_ROWS,
      }),
    costsTable(result, metrics),
    hasPacketRadio(study) && allMetricsTable(result),
    tableCard({
      title: 'Failed runs',
      caption: 'The same sweep command tries them again.',
      headings: [...keys, 'Error', 'Seed'],
      rows: failures.map(({ values, error, seed }) => [...cellsOf(values), shortened(error, 400), seed]),
      textColumns: keys.length + 1,
    }),
  ];
}
