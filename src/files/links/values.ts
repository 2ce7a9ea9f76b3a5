/** The levels and delivery ratios of a link table, in whatever unit it has them. */

import { toDecibels } from '../../math/radio.js';
import { excerpt } from '../input/lines.js';
import { type DecimalMark, findDecimalMark, isNoValue, writtenNumber } from '../reading/numbers.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import { Span } from '../reading/span.js';
import type { Table } from '../tables/table.js';
import type { LinkColumns } from './columns.js';
import { linkSetting } from './option-names.js';
import type { LinkOptions } from './options.js';

type LevelUnit = NonNullable<LinkOptions['levelUnit']>;

const TO_DECIBELS: Record<LevelUnit, (value: number) => number> = {
  dBm: (value) => value,
  dB: (value) => value,
  negated: (value) => -value,
  mW: toDecibels,
  W: (watts) => toDecibels(1000 * watts),
  linear: toDecibels,
};
const UNITS = { rssi: ['dBm', 'negated', 'mW', 'W'], snr: ['dB', 'linear'] } as const;
/** No radio reads a level outside these. */
const PLAUSIBLE_DB = { rssi: [-200, 40], snr: [-60, 130] };
const DECIBEL_SUFFIX = /\s*dBm?$/i;
const PERCENT_SUFFIX = /\s*%$/;
/** Repeated frames can put a measured ratio a little over 1. That is no percentage. */
const LEAST_PERCENTAGE = 2;

export class LinkValues {
  private readonly mark: DecimalMark;

  constructor(
    private readonly source: Source,
    private readonly table: Table,
    private readonly columns: LinkColumns,
    private readonly options: LinkOptions,
  ) {
    const numeric = [columns.level, columns.ratio ?? columns.level];
    const { mark = table.decimalMark, doubt } = findDecimalMark(
      table.rows.flatMap((row) => numeric.map((column) => row.cell(column))),
    );
    // Neither a level nor a ratio has thousands.
    this.mark = options.decimal ?? (doubt === undefined ? (mark ?? 'point') : doubt.includes(',') ? 'comma' : 'point');
  }

  /** By row: dBm or dB, and NaN where nothing was heard. */
  levelsDb(): Float64Array {
    const { level, kind } = this.columns;
    const name = kind.toUpperCase();
    const values = this.numbersIn(level, DECIBEL_SUFFIX, `the ${name}`);
    const unit = this.options.levelUnit ?? this.unitInHeader();
    if (unit && !UNITS[kind].some((known) => known === unit))
      throw this.errorIn(-1, `${linkSetting('levelUnit', unit)} is no unit of ${name}. Use ${UNITS[kind].join(', ')}.`);
    if (!unit) this.refuseOtherUnit(values);
    const isLinear = unit === 'mW' || unit === 'W' || unit === 'linear';
    const [least, most] = PLAUSIBLE_DB[kind];
    return values.map((value, row) => {
      if (Number.isNaN(value) || (isLinear && value === 0)) return Number.NaN;
      const levelDb = TO_DECIBELS[unit ?? 'dB'](value);
      if (levelDb >= least && levelDb <= most) return levelDb;
      const cause = `the ${name} ${this.shown(row, level)} lies outside ${least} to ${most} ${UNITS[kind][0]}`;
      throw this.errorIn(row, `${cause}. Leave the cell empty where nothing was heard.`);
    });
  }

  /** By row: from 0 to 1, and NaN where none is given. */
  deliveryRatios(): Float64Array | undefined {
    const { ratio, isLoss } = this.columns;
    if (ratio === undefined) return undefined;
    const { rows, headings } = this.table;
    const values = this.numbersIn(ratio, PERCENT_SUFFIX, 'the delivery ratio');
    const isMarked = (row: number): boolean => rows[row].cell(ratio).endsWith('%');
    const { most } = Span.of(values.filter((_, row) => !isMarked(row)));
    const isNamed = /%|pct|percent/i.test(headings[ratio].text);
    const unit = this.options.ratioUnit ?? (isNamed || most >= LEAST_PERCENTAGE ? 'percent' : 'fraction');
    if (unit === 'percent' && !isNamed && !this.options.ratioUnit) {
      const reading = `${excerpt(headings[ratio].text)} reaches ${most}, so it was read as percentages`;
      warn(this.source, `${reading}. Accept with ${linkSetting('ratioUnit', 'percent')}.`);
    }
    return values.map((value, row) => {
      const whole = unit === 'percent' || isMarked(row) ? 100 : 1;
      if (!(value < 0 || value > whole)) return isLoss ? 1 - value / whole : value / whole;
      throw this.errorIn(row, `the delivery ratio ${this.shown(row, ratio)} lies outside 0 to ${whole}`);
    });
  }

  private numbersIn(column: number, suffix: RegExp, what: string): Float64Array {
    return Float64Array.from(this.table.rows, (row, index) => {
      const cell = row.cell(column);
      if (isNoValue(cell) || /^-inf(?:inity)?$/i.test(cell)) return Number.NaN;
      const value = row.number?.(column) ?? writtenNumber(cell.slice(0, 100).replace(suffix, ''), this.mark);
      if (Number.isFinite(value)) return value;
      throw this.errorIn(index, `${what} ${excerpt(cell)} is not a number`);
    });
  }

  /** Only a linear one: a header that says dBm over positive numbers is more often wrong than right. */
  private unitInHeader(): LevelUnit | undefined {
    const { bracketed, words } = this.table.headings[this.columns.level];
    const units: Record<string, LevelUnit> = { mw: 'mW', 'm w': 'mW', w: 'W', lin: 'linear', linear: 'linear' };
    const spellings = [bracketed?.toLowerCase() ?? '', words.slice(-2).join(' '), words.at(-1) ?? ''];
    if (/^[-−]dbm$/.test(spellings[0])) return 'negated';
    return units[spellings.find((spelling) => Object.hasOwn(units, spelling)) ?? ''];
  }

  private refuseOtherUnit(values: Float64Array): void {
    const { level, kind } = this.columns;
    const { least, most } = Span.of(values);
    const row = values.indexOf(most);
    const say = (unit: LevelUnit): string => linkSetting('levelUnit', unit);
    if (kind === 'snr') {
      if (least < 0 || most <= PLAUSIBLE_DB.snr[1]) return;
      throw this.errorIn(
        row,
        `the SNR ${this.shown(row, level)} looks linear, and not like dB. Say so with ${say('linear')}.`,
      );
    }
    if (most < 0) return;
    const cause =
      least < 0
        ? `is not negative, as the others are. Leave the cell empty where nothing was heard, or accept with ${say('dBm')}.`
        : most < 1
          ? `looks linear, and not like dBm. Give its unit with ${say('mW')}, or "W".`
          : `is positive, where dBm are negative. If the signs were dropped, use ${say('negated')}; convert a raw register to dBm.`;
    throw this.errorIn(row, `the RSSI ${this.shown(row, level)} ${cause}`);
  }

  private shown(row: number, column: number): string {
    return excerpt(this.table.rows[row].cell(column));
  }

  private errorIn(row: number, cause: string): Error {
    return errorAt(this.source, this.table.rows[row]?.line(), cause);
  }
}
