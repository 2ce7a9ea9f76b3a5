/** Times as logs write them: numbers, dates with a time of day, or a time of day alone. */

import { excerpt } from '../input/lines.js';
import { type DecimalMark, findDecimalMark, isNoValue, MAX_MAGNITUDE, writtenNumber } from '../reading/numbers.js';
import { settingIn } from '../reading/option-names.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import { Span } from '../reading/span.js';
import type { Heading } from './headings.js';

/** A column of times. `lineOf` is asked only for messages. */
export interface TimeCells {
  cells: readonly string[];
  lineOf(row: number): number | undefined;
  /** May state the unit of numbers. */
  heading?: Heading;
  /** The mark of the table's other numbers. */
  mark?: DecimalMark;
}

const SECONDS_PER_DAY = 86_400;
/** 1973. A clock that reads more is taken for Unix time. */
const UNIX_TIME_FROM = 1e8;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const TIME_UNITS: [spelling: RegExp, seconds: number][] = [
  [/^(?:s|secs?|seconds?)$/, 1],
  [/^(?:ms|msecs?|millis|milliseconds?)$/, 1e-3],
  [/^(?:[uμ]s|usecs?|micros|microseconds?)$/, 1e-6],
  [/^(?:ns|nsecs?|nanos|nanoseconds?)$/, 1e-9],
  [/^(?:mins?|minutes?)$/, 60],
  [/^(?:h|hrs?|hours?)$/, 3600],
  [/^(?:d|days?)$/, SECONDS_PER_DAY],
];
const CLOCK =
  /(?:^|[T\s,_])(\d{1,4}):(\d\d)(?::(\d\d))?([.,]\d+)?\s*(?:([ap])\.?m\.?)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?: UTC)?$/i;
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)[T_ -]?([0-2]\d)([0-5]\d)([0-5]\d)(?=$|[.Z+-])/;
const DATE_PARTS = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\w+)[-/., ]+(\w+)[-/., ]+(\d+)[., ]*$/i;

/**
 * Seconds, with NaN for a blank. Dates and Unix times count from the earliest, and plain numbers keep their own zero.
 * A date without a zone is taken as UTC.
 */
export function readTimes(source: Source, times: TimeCells): Float64Array {
  const sample = times.cells.find((cell) => !isNoValue(cell)) ?? '';
  const isNumber =
    /^[+\-−]?[\d.,'’\s]+(?:e[+-]?\d+)?$/i.test(sample) && !COMPACT.test(sample) && !/\..*\.\d{4}$/.test(sample);
  return isNumber ? readNumbers(source, times) : readMoments(source, times);
}

function eachTime(source: Source, { cells, lineOf }: TimeCells, read: (cell: string) => number): Float64Array {
  const times = new Float64Array(cells.length);
  for (const [row, cell] of cells.entries()) {
    const isBlank = isNoValue(cell);
    times[row] = isBlank ? Number.NaN : cell === cells[row - 1] ? times[row - 1] : read(cell);
    if (isBlank || Number.isFinite(times[row])) continue;
    const cure = 'Write all times alike, as seconds or as in 2024-05-01T10:00:00Z.';
    throw errorAt(source, lineOf(row), `the time ${excerpt(cell)} cannot be read. ${cure}`);
  }
  return times;
}

function fromEarliest(times: Float64Array): Float64Array {
  const { least } = Span.of(times);
  // Unix times are good to a microsecond, and their differences should not show the rest.
  return times.map((seconds) => Math.round((seconds - least) * 1e6) / 1e6);
}

function readNumbers(source: Source, times: TimeCells): Float64Array {
  const { mark = times.mark, doubt } = findDecimalMark(times.cells);
  const chosen = source.options.decimal ?? mark ?? (doubt?.includes(',') ? 'comma' : 'point');
  if (!source.options.decimal && !mark && doubt?.includes(',')) {
    const reading = `the time ${excerpt(doubt)} was read as ${writtenNumber(doubt, 'comma')}`;
    warn(source, `${reading}. Accept with ${settingIn(source.section, { decimal: 'comma' })}, or use "point".`);
  }
  const numbers = eachTime(source, times, (cell) => writtenNumber(cell, chosen));
  const unit = unitOf(source, times, numbers);
  const seconds = numbers.map((number) => (unit < 1 ? number / Math.round(1 / unit) : number * unit));
  const { least, most, width } = Span.of(seconds);
  if (width > MAX_MAGNITUDE) throw errorAt(source, undefined, `the times span more than the limit of 1e+12 s`);
  return least < 0 || most > UNIX_TIME_FROM || unit === SECONDS_PER_DAY ? fromEarliest(seconds) : seconds;
}

/** The seconds in one unit: as stated, or by the size of a Unix time or of a spreadsheet's day number. */
function unitOf(source: Source, { heading }: TimeCells, numbers: Float64Array): number {
  const words = heading?.words ?? [];
  const stated = [source.options.timeUnit, heading?.bracketed?.toLowerCase(), words.at(-1)?.replace(/^time/, '')];
  for (const name of stated) {
    const unit = TIME_UNITS.find(([spelling]) => spelling.test(name ?? ''));
    if (unit) return unit[1];
  }
  const { least, most, width } = Span.of(numbers);
  if (most > 1e11) return most > 1e17 ? 1e-9 : most > 1e14 ? 1e-6 : 1e-3;
  const isFine = (days: number): boolean => Math.abs(days * 1000 - Math.round(days * 1000)) > 1e-5;
  if (!(least > 30_000 && most < 60_000 && width < 366 && numbers.some(isFine))) return 1;
  const reading = `times such as ${least} were read as a spreadsheet's days`;
  warn(source, `${reading}. Accept with ${settingIn(source.section, { timeUnit: 'd' })}, or use "s".`);
  return SECONDS_PER_DAY;
}

/** The text of the date, and the seconds since its midnight in UTC. */
function splitMoment(cell: string): [date: string, seconds: number] {
  const text = cell.slice(0, 80).replace(COMPACT, '$1-$2-$3T$4:$5:$6').replace(/\s+/g, ' ');
  const match = CLOCK.exec(text);
  if (!match) return [text, 0];
  const [, first, second, third, fraction, half, sign, zoneHours = '0', zoneMinutes = '0'] = match;
  // Excel saves a time with a fraction as 05:30.2, without its hour.
  const parts = third === undefined && fraction ? ['0', first, second] : [first, second, third ?? '0'];
  const [hours, minutes, seconds] = parts.map(Number);
  const date = text.slice(0, match.index).trim();
  if (minutes > 59 || seconds > 60 || (date && hours > 24) || (half && hours > 12)) return [date, Number.NaN];
  const hour = half ? (hours % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const zone = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return [date, 3600 * hour + 60 * minutes + seconds + Number(`0.${fraction?.slice(1) ?? 0}`) - zone];
}

/** The Unix time of a date's midnight, or NaN. */
function midnightOf(date: string, order: 'dmy' | 'mdy'): number {
  const parts = DATE_PARTS.exec(date)?.slice(1) ?? [];
  const monthAt = parts.findIndex((part) => /^[a-z]/i.test(part));
  const [first, second, third] = parts.map((part, at) =>
    at === monthAt ? MONTHS.indexOf(part.slice(0, 3).toLowerCase()) + 1 : Number(part.replace(/(?:st|nd|rd|th)$/, '')),
  );
  const isMonthFirst = monthAt < 0 ? order === 'mdy' : monthAt === 0;
  const [year, month, day] =
    first > 31 ? [first, second, third] : isMonthFirst ? [third, first, second] : [third, second, first];
  const moment = new Date(Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day));
  return moment.getUTCMonth() === month - 1 && moment.getUTCDate() === day ? moment.getTime() / 1000 : Number.NaN;
}

function readMoments(source: Source, times: TimeCells): Float64Array {
  const dates = new Map<string, number>();
  const dateOfCell: number[] = [];
  const clocks = eachTime(source, times, (cell) => {
    const [date, seconds] = splitMoment(cell);
    if (!dates.has(date)) dates.set(date, dates.size);
    dateOfCell.push(dates.get(date) ?? 0);
    return seconds;
  });
  if (dates.size === 1 && dates.has('')) return fromEarliest(pastMidnight(source, clocks));
  const midnights = midnightsOf(source, [...dates.keys()]);
  // Among times of day, the fault lies with a cell that is neither such a time nor a date.
  if (dates.has('') && midnights.every(Number.isNaN))
    eachTime(source, times, (cell) => (splitMoment(cell)[0] ? Number.NaN : 0));
  let read = 0;
  const days = eachTime(source, times, () => midnights[dateOfCell[read++]]);
  const { least } = Span.of(days);
  return fromEarliest(clocks.map((seconds, row) => days[row] - least + seconds));
}

/** 01/02/2024 has two readings. The order is the one that fits all the dates, and it must be stated if that matters. */
function midnightsOf(source: Source, dates: string[]): number[] {
  const { dateOrder } = source.options;
  const [dayFirst, monthFirst] = (['dmy', 'mdy'] as const).map((order) =>
    dates.map((date) => midnightOf(date, dateOrder ?? order)),
  );
  const [dayFaults, monthFaults] = [dayFirst, monthFirst].map((midnights) => midnights.filter(Number.isNaN).length);
  if (dayFaults + monthFaults > 0) return dayFaults <= monthFaults ? dayFirst : monthFirst;
  const differing = dates.findIndex((_, at) => dayFirst[at] - dayFirst[0] !== monthFirst[at] - monthFirst[0]);
  // Dates with points put the day first wherever they are written.
  if (differing < 0 || dates.every((date) => /^\d+\./.test(date))) return dayFirst;
  const doubt = `dates such as ${excerpt(dates[differing])} may have the day or the month first`;
  throw errorAt(
    source,
    undefined,
    `${doubt}. Say which with ${settingIn(source.section, { dateOrder: 'dmy' })}, or "mdy".`,
  );
}

/** Times of day with over half a day between two of them are a log that runs through midnight. */
function pastMidnight(source: Source, clocks: Float64Array): Float64Array {
  const sorted = clocks.filter((seconds) => !Number.isNaN(seconds)).sort();
  const start = sorted.find((seconds, at) => seconds - sorted[at - 1] > SECONDS_PER_DAY / 2);
  if (start === undefined || sorted[sorted.length - 1] >= SECONDS_PER_DAY) return clocks;
  warn(source, 'the times have no date, and were read as running through midnight. Add the dates to be sure.');
  return clocks.map((seconds) => (seconds < start ? seconds + SECONDS_PER_DAY : seconds));
}
