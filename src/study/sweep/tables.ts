import { toCsv } from '../../files/output/csv.js';
import type { Estimate } from '../../math/statistics.js';
import { ACCOUNT_MEASURES, measuresSchema } from '../../measure/metrics/measures.js';
import { hasIdealRadio, metricsOf } from '../../measure/metrics/names.js';
import type { Overrides } from '../../scenario/overrides.js';
import type { SweepResult } from './result.js';

const PACKET_RUN_COLUMNS = ['fingerprint', 'nodes', 'generated', 'delivered', 'inNetwork', 'dropped'];

const withBounds = (name: string): string[] => [name, `${name}Low`, `${name}High`];

export function estimateCells(name: string, estimate?: Estimate | null): Record<string, number | undefined> {
  return { [name]: estimate?.mean, [`${name}Low`]: estimate?.ci95?.[0], [`${name}High`]: estimate?.ci95?.[1] };
}

/** The text of each CSV file by its name; null for one that this sweep does not have. */
export function tablesOf({ study, runs, summary, differences, failures }: SweepResult): Record<string, string | null> {
  const keys = study.vary.map(({ key }) => key);
  const metrics = metricsOf(study, runs);
  const [leading, settled] = hasIdealRadio(study)
    ? [Object.keys(measuresSchema.shape), ['eerSettled']]
    : [PACKET_RUN_COLUMNS, []];
  const account = ACCOUNT_MEASURES.filter((name) => runs.some((run) => name in run));
  const table = (columns: string[], rows: { values: Overrides }[]): string =>
    toCsv(
      [...keys, ...columns],
      rows.map((row) => ({ ...row, ...row.values })),
    );
  const summaryRows = summary.map((point) =>
    Object.assign({}, point, ...metrics.map((metric) => estimateCells(metric, point[metric]))),
  );
  const differenceRows = differences.map((row) => ({
    ...row,
    baseline: study.baseline?.value,
    ...estimateCells('difference', row.difference),
    ...estimateCells('ratio', row.ratio),
    ...estimateCells('typicalRatio', row.typicalRatio),
  }));
  const differenceColumns = [
    'baseline',
    'metric',
    'pairs',
    ...['difference', 'ratio', 'typicalRatio'].flatMap(withBounds),
  ];
  return {
    'runs.csv': table(['seed', ...new Set([...leading, ...metrics, 'agentFailures']), ...settled, ...account], runs),
    'summary.csv': table(
      ['runs', ...metrics.flatMap(withBounds), 'failed', 'precisionReached', ...settled],
      summaryRows,
    ),
    'differences.csv': study.baseline && table(differenceColumns, differenceRows),
    'failures.csv': failures.length > 0 ? table(['seed', 'error'], failures) : null,
  };
}
