import { RunError } from '../../errors.js';
import { counted } from '../../files/output/counts.js';
import { describeBounds, describeBreach, describeValue } from '../../measure/metrics/expectations.js';
import type { Expectation, RunResult } from '../../measure/result.js';
import { describePoint, labelOf } from '../../study/sweep/grid.js';
import type { SweepResult } from '../../study/sweep/result.js';
import { columns } from '../print.js';

const SHOWN_ROWS = 200;

const cellsOf = (one: Expectation): string[] => [one.metric, describeBounds(one), describeValue(one)];
const tableOf = (header: string[], rows: string[][]): string =>
  rows.length > 0 ? `\n\n${columns([header, ...rows.slice(0, SHOWN_ROWS)])}` : '';

/** To follow the view of one run, or of several by their agents' names. */
export function expectationsView(results: Record<string, RunResult>): string {
  const isComparison = Object.keys(results).length > 1;
  const rows = Object.entries(results).flatMap(([agent, { expectations = [] }]) =>
    expectations.map((one) => [...(isComparison ? [agent] : []), ...cellsOf(one), one.holds ? 'holds' : 'FAILS']),
  );
  return tableOf([...(isComparison ? ['Agent'] : []), 'Expected', 'Bounds', 'Value'], rows);
}

export function sweepExpectationsView({ study: { vary }, expectations = [] }: SweepResult): string {
  const shown = expectations.length > SHOWN_ROWS ? expectations.filter(({ holds }) => !holds) : expectations;
  const rows = shown.map((one) => [
    ...vary.map(({ key }) => labelOf(one.values[key])),
    ...cellsOf(one),
    String(one.seed),
    one.holds ? 'holds' : `FAILS in ${one.failedRuns} of ${counted(one.runs, 'run')}`,
  ]);
  return tableOf([...vary.map(({ key }) => key), 'expected', 'bounds', 'worst value', 'its seed'], rows);
}

/** Throws, so that the command exits with 1. */
export function requireHeld(expectations: readonly (Expectation & { values?: object; seed?: number })[] = []): void {
  const [first, ...others] = expectations.filter(({ holds }) => !holds);
  if (!first) return;
  const where = first.seed === undefined ? '' : ` (at ${describePoint({ ...first.values, seed: first.seed })})`;
  const rest = others.length > 0 ? `. Of the others, ${others.length} ${others.length > 1 ? 'fail' : 'fails'} too` : '';
  throw new RunError(`an expectation fails: ${describeBreach(first)}${where}${rest}`);
}
