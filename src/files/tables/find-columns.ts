import { suggest } from '../input/suggest.js';
import { isNoValue } from '../reading/numbers.js';
import { settingIn } from '../reading/option-names.js';
import { errorAt, type Source } from '../reading/source.js';
import { columnsCalled, timeRankOf } from './headings.js';
import type { Table } from './table.js';
import type { TimeCells } from './times.js';

/** The column that an option names, if it is set. */
export function optionColumn<Option extends string>(
  source: Source<Partial<Record<NoInfer<Option>, string | number>>>,
  { headings, hasHeader }: Table,
  option: Option,
): number | undefined {
  const wanted: string | number | undefined = source.options[option];
  if (wanted === undefined) return undefined;
  const columns = columnsCalled(headings, wanted);
  if (columns.length === 1) return columns[0];
  const names = headings.map(({ text }) => text);
  const byNumber = `Give a number from 1 to ${headings.length}.`;
  const advice = hasHeader && columns.length === 0 && typeof wanted === 'string' ? suggest(wanted, names) : byNumber;
  const fault = columns.length === 0 ? 'no column' : 'several columns';
  throw errorAt(source, undefined, `${settingIn(source.section, { [option]: wanted })} matches ${fault}. ${advice}`);
}

/** The column of times, joined to the column of dates if they stand apart. */
export function timeCellsOf(source: Source, table: Table): (TimeCells & { column: number }) | undefined {
  const { headings, rows } = table;
  const ranked = [...headings.keys()]
    .filter((column) => timeRankOf(headings[column]) > 0)
    .sort((one, other) => timeRankOf(headings[other]) - timeRankOf(headings[one]))
    .slice(0, 10);
  const sampleOf = (column: number): string => rows.find((row) => !isNoValue(row.cell(column)))?.cell(column) ?? '';
  const holdsTimes = (column: number): boolean => rows.some((row) => /\p{N}/u.test(row.cell(column)));
  const time = optionColumn(source, table, 'timeColumn') ?? ranked.find(holdsTimes);
  if (time === undefined) return undefined;
  const isClock = /^\d\d?:/.test(sampleOf(time));
  const date = isClock
    ? ranked.find((column) => /^\w+[-/. ]+\w+[-/., ]+\d+\.?(?:[T ]00:00(?::00)?)?$/.test(sampleOf(column)))
    : undefined;
  const cells = rows.map((row) => {
    const cell = row.cell(time);
    return date === undefined || isNoValue(cell) ? cell : `${row.cell(date).replace(/[T ]00:00(?::00)?$/, '')} ${cell}`;
  });
  return { cells, lineOf: (row) => rows[row].line(), heading: headings[time], column: time };
}
