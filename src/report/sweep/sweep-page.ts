import type { Estimate } from '../../math/statistics.js';
import { UNSETTLED_EER } from '../../measure/settling.js';
import type { Overrides } from '../../scenario/overrides.js';
import { loadSweep } from '../../study/sweep/folder.js';
import { labelOf } from '../../study/sweep/grid.js';
import { mixedBuildWarnings, type SweepResult } from '../../study/sweep/result.js';
import { scaled } from '../curve-chart.js';
import { fixed, NOTHING, plural, shortened, significant, whole } from '../format.js';
import { type Content, html } from '../html.js';
import { type Page, scenarioCard, tableCard } from '../page.js';
import { arrange } from './arrange.js';
import { inUnit, sweepCharts, tellingMetrics } from './sweep-charts.js';
import { METRIC_TITLES } from './titles.js';

const MAX_ROWS = 2000;

export async function sweepPage(folder: string, xKey: string | undefined): Promise<Page> {
  const warnings: string[] = [];
  const result = loadSweep(folder, { onWarning: (warning) => warnings.push(warning) });
  const { study, runs, summary } = result;
  const arrangement = arrange(study, xKey);
  const drawn = arrangement && (await sweepCharts(result, arrangement));
  if (drawn?.isCut) warnings.push('The grid is too large for every chart to be drawn. summary.csv has all of it.');
  warnings.push(...gapsIn(result), ...mixedBuildWarnings(result).map((warning) => `${warning}.`));
  const keys = study.vary.map(({ key }) => key);
  return {
    kind: 'sweep',
    title: keys.length > 0 ? keys.join(' × ') : 'Replications of one scenario',
    facts: [
      plural(summary.length, 'grid point'),
      plural(runs.length, 'run'),
      ...study.vary.map(({ key, values }) => `${key}: ${shortened(values.map(labelOf).join(', '), 70)}`),
      'bands and bars: 95% intervals across seeds',
    ],
    warnings,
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
  const margin = ci95 ? ci95[1] - mean : 0;
  const decimals = Math.max(0, 1 - Math.floor(Math.log10(Math.min(margin, Math.abs(mean) / 10))));
  const show = (value: number): string =>
    decimals > 6 ? significant(value) : decimals > 0 ? fixed(value, decimals) : whole(value);
  return [show(mean), ci95 && html` <span class="margin">± ${show(margin)}</span>`];
}

function tables(result: SweepResult): Content {
  const { study, summary, differences, failures } = result;
  const keys = study.vary.map(({ key }) => key);
  const cellsOf = (values: Overrides): string[] => keys.map((key) => shortened(labelOf(values[key]), 80));
  const metrics = tellingMetrics(result);
  const isStarred = metrics.includes('eer') && summary.some(({ eerSettled }) => eerSettled === false);
  return [
    tableCard({
      title: 'Every grid point',
      caption: `Means across seeds, ± half of Student’s 95% interval.${isStarred ? ` * eeR has ${UNSETTLED_EER}.` : ''}`,
      headings: [
        ...keys,
        'Runs',
        ...metrics.map((metric) => `${METRIC_TITLES[metric].name} (${METRIC_TITLES[metric].unit})`),
      ],
      rows: summary.map((point) => [
        ...cellsOf(point.values),
        whole(point.runs),
        ...metrics.map((metric) => [
          withMargin(inUnit(metric, point[metric])),
          metric === 'eer' && point.eerSettled === false && '*',
        ]),
      ]),
      textColumns: keys.length,
      maxRows: MAX_ROWS,
    }),
    study.baseline &&
      tableCard({
        title: 'Paired differences',
        caption: `ADORP against ${study.baseline.key} = ${shortened(labelOf(study.baseline.value), 80)}, on the seeds that both finished.`,
        headings: [...keys, 'Pairs', `Difference (${METRIC_TITLES.adorp.unit})`, 'Share of the baseline (%)'],
        rows: differences
          .filter(({ metric }) => metric === 'adorp')
          .map(({ values, pairs, difference, ratio }) => [
            ...cellsOf(values),
            whole(pairs),
            withMargin(difference),
            withMargin(scaled(ratio, 100)),
          ]),
        textColumns: keys.length,
        maxRows: MAX_ROWS,
      }),
    tableCard({
      title: 'Failed runs',
      caption: 'The same sweep command tries them again.',
      headings: [...keys, 'Error', 'Seed'],
      rows: failures.map(({ values, error, seed }) => [...cellsOf(values), shortened(error, 400), seed]),
      textColumns: keys.length + 1,
    }),
  ];
}
