/** The numbers of a link table, in whatever unit it has them. */

import { toDecibels } from '../../math/radio.js';
import { excerpt } from '../input/lines.js';
import { type DecimalMark, findDecimalMark, isNoValue, writtenNumber } from '../reading/numbers.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import { Span } from '../reading/span.js';
import type { Table } from '../tables/table.js';
import { SHARE_LOST, spellingOf } from './column-names.js';
import type { LevelKind } from './columns.js';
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
  'quarter-dB': (quarters) => quarters / 4,
};
const UNITS: Record<LevelKind, LevelUnit[]> = {
  rssi: ['dBm', 'negated', 'mW', 'W'],
  snr: ['dB', 'linear', 'quarter-dB'],
  loss: ['dB'],
  gain: ['dB', 'linear'],
};
const NAMES = { rssi: 'RSSI', snr: 'SNR', loss: 'path loss', gain: 'path gain' };
/** No radio reads a level outside these, and no path has such a loss. */
const PLAUSIBLE_DB = { rssi: [-200, 40], snr: [-60, 130], loss: [0, 1000], gain: [-1000, 0] };
const MAX_TX_POWER_DBM = 60;
const DECIBEL_SUFFIX = /\s*dBm?$/i;
const NO_SIGNAL = /^-inf(?:inity)?$/i;
const ENDLESS_LOSS = /^[+-]?inf(?:inity)?$/i;
const PERCENT_SUFFIX = /\s*%$/;
/** Repeated frames can put a measured ratio a little over 1. That is no percentage. */
const LEAST_PERCENTAGE = 2;

export class LinkValues {
  constructor(
    private readonly source: Source,
    private readonly table: Table,
    private readonly options: LinkOptions,
  ) {}

  /** By row: dBm or dB, and NaN where nothing was heard. A loss becomes a gain. */
  levelsDb(column: number, kind: LevelKind, givenUnit?: LevelUnit): Float64Array {
    const name = NAMES[kind];
    const written = this.numbersIn(column, `the ${name}`, DECIBEL_SUFFIX, kind === 'loss' ? ENDLESS_LOSS : NO_SIGNAL);
    // Some tools write a loss with a minus sign.
    const values = kind === 'loss' && Span.of(written).most <= 0 ? written.map(Math.abs) : written;
    const unit = (kind === 'rssi' && givenUnit === 'quarter-dB' ? undefined : givenUnit) ?? this.unitInHeader(column);
    if (unit && !UNITS[kind].includes(unit))
      throw this.errorIn(-1, `${linkSetting('levelUnit', unit)} is no unit of ${name}. Use ${UNITS[kind].join(', ')}.`);
    if (!unit && (kind === 'rssi' || kind === 'snr')) this.refuseOtherUnit(values, column, kind);
    const isLinear = unit === 'mW' || unit === 'W' || unit === 'linear';
    const [least, most] = PLAUSIBLE_DB[kind];
    return values.map((value, row) => {
      if (Number.isNaN(value) || (isLinear && value === 0)) return Number.NaN;
      const levelDb = TO_DECIBELS[unit ?? 'dB'](value);
      if (levelDb >= least && levelDb <= most) return kind === 'loss' ? -levelDb : levelDb;
      const cause = `the ${name} ${this.shown(row, column)} lies outside ${least} to ${most} ${UNITS[kind][0]}`;
      const quarters =
        kind === 'snr' && !unit ? `, or read quarter decibels with ${linkSetting('levelUnit', 'quarter-dB')}` : '';
      throw this.errorIn(row, `${cause}. Leave the cell empty where nothing was heard${quarters}.`);
    });
  }

  txPowersDbm(column: number): Float64Array {
    const toDbm = TO_DECIBELS[this.unitInHeader(column) ?? 'dBm'];
    return this.numbersIn(column, 'the transmit power', DECIBEL_SUFFIX).map((value, row) => {
      if (!(Math.abs(toDbm(value)) > MAX_TX_POWER_DBM)) return toDbm(value);
      const cause = `the transmit power ${this.shown(row, column)} lies outside ±${MAX_TX_POWER_DBM} dBm`;
      throw this.errorIn(
        row,
        `${cause}. Convert it, or ignore the column with ${linkSetting('txPowerColumn', 'none')}.`,
      );
    });
  }

  /** Whole numbers, so 1,000 and 1.000 are both a thousand. */
  counts(column: number): Float64Array {
    return Float64Array.from(this.table.rows, (row, index) => {
      const cell = row.cell(column);
      if (isNoValue(cell)) return Number.NaN;
      const count = row.number?.(column) ?? Number(cell.replace(/[.,'’\s](?=\d{3}(?!\d))/g, '').replace(',', '.'));
      if (Number.isInteger(count) && count >= 0) return count;
      throw this.errorIn(index, `the count ${excerpt(cell)} is not a whole number`);
    });
  }

  /** By row: from 0 to 1, and NaN where none is given. */
  deliveryRatios(ratio: number): Float64Array {
    const { rows, headings } = this.table;
    const isLoss = SHARE_LOST.test(spellingOf(headings[ratio]));
    const values = this.numbersIn(ratio, 'the delivery ratio', PERCENT_SUFFIX);
    const isMarked = (row: number): boolean => rows[row].cell(ratio).endsWith('%');
    const { most } = Span.of(values.filter((_, row) => !isMarked(row)));
    const isNamed = /%|pct|percent/i.test(headings[ratio].text);
    const unit = this.options.ratioUnit ?? (isNamed || most >= LEAST_PERCENTAGE ? 'percent' : 'fraction');
    if (unit === 'percent' && !isNamed && !this.options.ratioUnit) {
      const reading = `${excerpt(headings[ratio].text)} reaches ${most}, so it was read as percentages`;
      warn(this.source, `${reading}. Accept with ${linkSetting('ratioUnit', 'percent')}.`);
    }
    return values.map((value, row) => {
      // A workbook stores the fraction that it shows as a percentage.
      const isPercent = isMarked(row) ? rows[row].number?.(ratio) === undefined : unit === 'percent';
      const whole = isPercent ? 100 : 1;
      if (!(value < 0 || value > whole)) return isLoss ? 1 - value / whole : value / whole;
      throw this.errorIn(
        row,
        `the delivery ratio ${this.shown(row, ratio)} lies outside 0 to ${isMarked(row) ? 100 : whole}`,
      );
    });
  }

  numbersIn(column: number, what: string, suffix = /$^/, blank = NO_SIGNAL): Float64Array {
    const mark = this.markOf(column, suffix);
    return Float64Array.from(this.table.rows, (row, index) => {
      const cell = row.cell(column);
      if (isNoValue(cell) || blank.test(cell)) return Number.NaN;
      const value = row.number?.(column) ?? writtenNumber(cell.slice(0, 100).replace(suffix, ''), mark);
      if (Number.isFinite(value)) return value;
      throw this.errorIn(index, `${what} ${excerpt(cell)} is not a number`);
    });
  }

  /** A doubtful mark is decimal, as neither a level nor a ratio has thousands. A length may, so it goes by the table. */
  private markOf(column: number, suffix: RegExp): DecimalMark {
    const { rows, decimalMark } = this.table;
    const { mark, doubt } = findDecimalMark(rows.map((row) => row.cell(column).slice(0, 100).replace(suffix, '')));
    const hasThousands = suffix !== DECIBEL_SUFFIX && suffix !== PERCENT_SUFFIX && decimalMark !== undefined;
    const doubted = doubt === undefined || hasThousands ? decimalMark : doubt.includes(',') ? 'comma' : 'point';
    return this.options.decimal ?? mark ?? doubted ?? 'point';
  }

  /** Only a linear one: a header that says dBm over positive numbers is more often wrong than right. */
  private unitInHeader(column: number): LevelUnit | undefined {
    const { bracketed, words } = this.table.headings[column];
    const units: Record<string, LevelUnit> = { mw: 'mW', 'm w': 'mW', w: 'W', lin: 'linear', linear: 'linear' };
    const spellings = [bracketed?.toLowerCase() ?? '', words.slice(-2).join(' '), words.at(-1) ?? ''];
    if (/^[-−]dbm$/.test(spellings[0])) return 'negated';
    return units[spellings.find((spelling) => Object.hasOwn(units, spelling)) ?? ''];
  }

  private refuseOtherUnit(values: Float64Array, level: number, kind: LevelKind): void {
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
