/** What a site list says of each node's equipment: its power, its antenna, and whether it relays. */

import { InputError } from '../../../errors.js';
import { toDecibels } from '../../../math/radio.js';
import { excerpt } from '../../input/lines.js';
import { isNoValue, plainNumber } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import { optionColumn } from '../../tables/find-columns.js';
import type { Heading } from '../../tables/headings.js';
import type { Row, Table } from '../../tables/table.js';
import type { Equipment } from '../layout.js';
import { setting } from '../option-names.js';
import type { LayoutSource } from '../reading.js';

interface Kind {
  key: keyof Equipment;
  option: 'powerColumn' | 'gainColumn' | 'relayColumn';
  /** Headings, spelt without case and punctuation, that surely mean it; and some that may. */
  sure: RegExp;
  possible: RegExp;
  expected: string;
  /** Undefined for a cell that makes no sense. */
  read(cell: string, heading: string): number | boolean | undefined;
}

export interface ListedEquipment {
  /** By row. */
  equipment?: Equipment[];
  /** The columns that were not used, and why. They matter only to a packet radio. */
  equipmentWarnings: string[];
}

const MOST_DB = 60;
const DIPOLE_GAIN_DBI = 2.15;
const YES = /^(?:1|true|yes|y|on|x|ja|oui|s[ií]|wahr|vrai)$/i;
const NO = /^(?:0|false|no|n|off|nein|non|falsch|faux)$/i;
const NEGATED = /mute|leaf|^no/;

const KINDS: Kind[] = [
  {
    key: 'txPowerDbm',
    option: 'powerColumn',
    sure: /^(?:(?:tx|transmit|transmitter|rf)(?:power|pwr)(?:in)?(?:dbm|m?w)?|(?:tx|power|pwr|ptx)(?:in)?dbm)$/,
    possible: /power|pwr|^e?i?rp(?:dbm|m?w)?$/,
    expected: `a power within ±${MOST_DB} dBm`,
    read: (cell, heading) =>
      decibelsIn(cell, heading, { dbm: (dbm) => dbm, mw: toDecibels, w: (watts) => toDecibels(1000 * watts) }),
  },
  {
    key: 'antennaGainDb',
    option: 'gainColumn',
    sure: /^(?:ant(?:enna)?gain(?:in)?(?:db[id]?)?|(?:ant|antenna|gain)(?:in)?db[id]|antennadb)$/,
    possible: /gain|^antenna$|(?:cable|feeder)loss/,
    expected: `a gain within ±${MOST_DB} dBi`,
    read: (cell, heading) =>
      decibelsIn(cell, heading, { dbi: (dbi) => dbi, db: (db) => db, dbd: (dbd) => dbd + DIPOLE_GAIN_DBI }),
  },
  {
    key: 'relays',
    option: 'relayColumn',
    sure: /^(?:(?:is|can)?relay(?:s|ing)?|forwards|(?:is)?(?:leaf|clientmute)|non?relay)$/,
    possible: /^(?:device|node)?role$/,
    expected: 'yes or no',
    read: (cell, heading) => (YES.test(cell) || NO.test(cell) ? YES.test(cell) !== NEGATED.test(heading) : undefined),
  },
];

const spellingOf = ({ text }: Heading): string => text.toLowerCase().replace(/[^a-z]/g, '');

/** The unit is the cell's, or else the heading's, or else the first. */
function decibelsIn(cell: string, heading: string, units: Record<string, (value: number) => number>) {
  const [, written = '', ownUnit] = /^([^a-z]*?)\s*([a-z]*)$/.exec(cell.slice(0, 50).toLowerCase()) ?? [];
  const names = Object.keys(units);
  const unit = ownUnit || (names.find((name) => heading.endsWith(name)) ?? names[0]);
  const value = plainNumber(written.replace(',', '.').replace('−', '-'));
  const decibels = names.includes(unit) ? Number(units[unit](value).toFixed(2)) : Number.NaN;
  return Math.abs(decibels) <= MOST_DB ? decibels : undefined;
}

/** A blank cell leaves its node as the scenario has it. A column that was only recognised never stops the reading. */
export function readEquipment(source: LayoutSource, table: Table): ListedEquipment {
  const { headings, rows } = table;
  const listed: ListedEquipment = { equipmentWarnings: [] };
  for (const kind of KINDS) {
    const { key, option, sure, possible } = kind;
    if (source.options[option] === 'none') continue;
    const accept = `Accept with ${setting({ [option]: 'none' })}`;
    const named = optionColumn(source, table, option);
    const matching = (pattern: RegExp): number[] =>
      [...headings.keys()].filter((at) => pattern.test(spellingOf(headings[at])));
    const certain = named === undefined ? matching(sure) : [named];
    if (certain.length !== 1) {
      const doubtful = certain[0] ?? matching(possible).find((column) => mayMatter(kind, rows, column));
      if (doubtful === undefined) continue;
      const { text } = headings[doubtful];
      const cure =
        key === 'relays' && certain.length === 0
          ? 'add a column "relays" of yes and no'
          : `use ${setting({ [option]: text })}`;
      listed.equipmentWarnings.push(`${source.file}: the column ${excerpt(text)} was not used. ${accept}, or ${cure}.`);
      continue;
    }
    try {
      const values = rows.map((row) => valueIn(source, kind, row, certain[0], headings[certain[0]]));
      if (values.every((value) => value === undefined)) continue;
      listed.equipment = values.map((value, row) => ({
        ...listed.equipment?.[row],
        ...(value !== undefined && { [key]: value }),
      }));
    } catch (error) {
      if (named !== undefined || !(error instanceof InputError)) throw error;
      listed.equipmentWarnings.push(
        `${error.message.replace(/\.$/, '')}. No node takes a value from that column. ${accept}.`,
      );
    }
  }
  return listed;
}

function mayMatter({ key }: Kind, rows: Row[], column: number): boolean {
  const telling = key === 'relays' ? /mute|leaf|end.?device/i : /^[+-]?\d/;
  return rows.some((row) => telling.test(row.cell(column)));
}

function valueIn(source: LayoutSource, kind: Kind, row: Row, column: number, heading: Heading) {
  const cell = String(row.number?.(column) ?? row.cell(column));
  const value = kind.read(cell, spellingOf(heading));
  if (value !== undefined || isNoValue(cell)) return value;
  throw errorAt(source, row.line(), `${excerpt(heading.text)} is ${excerpt(cell)}, and must be ${kind.expected}`);
}
