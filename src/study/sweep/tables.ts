import type { Estimate } from '../../math/statistics.js';
import { toCsv } from '../../output/csv.js';
import type { Overrides } from '../../scenario/overrides.js';
import { METRICS, measuresSchema } from '../pool/measures.js';
import type { SweepResult } from './result.js';

const withBounds = (name: string): string[] => [name, `${name}Low`, `${name}High`];

function cellsOf(name: string, estimate: Estimate | null): Record<string, unknown> {
  return { [name]: estimate?.mean, [`${name}Low`]: estimate?.ci95?.[0], [`${name}High`]: estimate?.ci95?.[1] };
}

/** The text of each CSV file by its name; null for one that this sweep does not have. */
export function tablesOf({ study, runs, summary, differences, failures }: SweepResult): Record<string, string | null> {
  const keys = study.vary.map(({ key }) => key);
  const table = (columns: string[], rows: { values: Overrides }[]): string =>
    toCsv(
      [...keys, ...columns],
      rows.map((row) => ({ ...row, ...row.values })),
    );
  const summaryRows = summary.map((point) =>
    Object.assign({}, point, ...METRICS.map((metric) => cellsOf(metric, point[metric]))),
  );
  const differenceRows = differences.map((row) => ({
    ...row,
    baseline: study.baseline?.value,
    ...cellsOf('difference', row.difference),
    ...cellsOf('ratio', row.ratio),
  }));
  const differenceColumns = ['baseline', 'metric', 'pairs', ...withBounds('difference'), ...withBounds('ratio')];
  return {
    'runs.csv': table(['seed', ...Object.keys(measuresSchema.shape), 'eerSettled'], runs),
    'summary.csv': table(
      ['runs', ...METRICS.flatMap(withBounds), 'failed', 'precisionReached', 'eerSettled'],
      summaryRows,
    ),
    'differences.csv': study.baseline && table(differenceColumns, differenceRows),
    'failures.csv': failures.length > 0 ? table(['seed', 'error'], failures) : null,
  };
}
