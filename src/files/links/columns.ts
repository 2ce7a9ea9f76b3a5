/** Which column of a link table holds what. */

import { excerpt } from '../input/lines.js';
import { suggest } from '../input/suggest.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import type { KeyColumns } from '../tables/find-shape.js';
import { type Heading, readHeading } from '../tables/headings.js';
import type { Table } from '../tables/table.js';
import { linkSetting } from './option-names.js';
import type { LinkOptions } from './options.js';
import type { Survey } from './survey.js';

export interface LinkColumns {
  source: number;
  destination: number;
  level: number;
  kind: Survey['level'];
  ratio?: number;
  /** Whether `ratio` is the share that was lost. */
  isLoss: boolean;
  channel?: number;
}

type Role = 'source' | 'destination' | 'rssi' | 'snr' | 'ratio' | 'channel';

const end = (names: string): RegExp => new RegExp(`^(?:node)?(?:${names})(?:node|mote)?(?:id|addr|address|mac|name)?$`);
const figure = (names: string, units: string): RegExp =>
  new RegExp(`^(?:mean|avg|average|median|link)?(?:${names})(?:mean|avg|average|median|value)?(?:in)?(?:${units})?$`);
const RATIO_UNITS = 'pct|percent|percentage';
const LOSS_NAME = figure('per|plr|(?:packet|frame)?(?:loss|error)(?:rate|ratio)|(?:packet|frame)loss', RATIO_UNITS);

/** Best first. */
const NAMES: Record<Role, RegExp[]> = {
  source: [end('src|source|from|sender|transmitter'), end('tx|origin')],
  destination: [end('dst|dest|destination|to|receiver'), end('rx|target|listener|gateway')],
  rssi: [
    figure('rssi|rss', 'dbm|db|mw|w'),
    figure('(?:rx|received)?(?:power|signal|level|signalstrength|signallevel)|rxrssi', 'dbm|db|mw|w'),
  ],
  snr: [figure('(?:rx)?snr|sinr', 'db|lin|linear')],
  ratio: [
    figure('pdr|prr|psr|(?:packet|frame)?(?:delivery|reception|success)(?:ratio|rate|probability)?|ratio', RATIO_UNITS),
    LOSS_NAME,
  ],
  channel: [/^(?:channel|chan|ch)(?:id|no|nr|number)?$/, /^(?:freq|frequency)(?:[kmg]?hz)?$/],
};
const WORDS: Record<Role, string> = {
  source: 'senders',
  destination: 'receivers',
  rssi: 'RSSI',
  snr: 'SNR',
  ratio: 'delivery ratios',
  channel: 'channels',
};

function columnsFor(role: Role, headings: readonly Heading[], options: LinkOptions): number[] {
  const wanted = options[`${role}Column`];
  const where = (test: (heading: Heading) => boolean): number[] =>
    [...headings.keys()].filter((column) => test(headings[column]));
  if (wanted === 'none') return [];
  if (wanted === undefined)
    return NAMES[role].map((pattern) => where(({ name }) => pattern.test(name))).find(({ length }) => length) ?? [];
  const named = where(({ text }) => text.toLowerCase() === String(wanted).toLowerCase());
  return named.length > 0 || !(Number(wanted) - 1 in headings) ? named : [Number(wanted) - 1];
}

/** A header names a level, and at least one end. */
export function keyColumnsFor(options: LinkOptions): KeyColumns {
  return (cells) => {
    const headings = cells.map(readHeading);
    const [source, destination, rssi, snr] = (['source', 'destination', 'rssi', 'snr'] as const).map(
      (role) => columnsFor(role, headings, options)[0],
    );
    const isNamed = headings.some(({ name }) => Object.values(NAMES).some((names) => names[0].test(name)));
    const areNumbered = [options.rssiColumn ?? options.snrColumn, options.sourceColumn].every((at) => Number(at) > 0);
    const level = rssi ?? snr;
    if (level === undefined || (source ?? destination) === undefined || (areNumbered && !isNamed)) return undefined;
    return [level, level];
  };
}

export function chooseColumns(source: Source, table: Table, options: LinkOptions): LinkColumns {
  const { headings, hasHeader } = table;
  const refusal = (cause: string): Error => errorAt(source, undefined, cause);
  const columnOf = (role: Role): number | undefined => {
    const [first, second] = columnsFor(role, headings, options);
    const wanted = options[`${role}Column`];
    if (second !== undefined) {
      const rivals = `${excerpt(headings[first].text)} and ${excerpt(headings[second].text)}`;
      throw refusal(
        `${rivals} may both hold the ${WORDS[role]}. Choose with ${linkSetting(`${role}Column`, first + 1)}.`,
      );
    }
    if (first !== undefined || wanted === undefined || wanted === 'none') return first;
    const names = headings.map(({ text }) => text);
    const advice = hasHeader ? suggest(String(wanted), names) : `Give a number from 1 to ${names.length}.`;
    throw refusal(`${linkSetting(`${role}Column`, wanted)} matches no column. ${advice}`);
  };
  const required = (role: Role, column: number | undefined, words = WORDS[role]): number => {
    if (column !== undefined) return column;
    const found = hasHeader ? `among ${excerpt(headings.map(({ text }) => text).join(', '))}` : 'without a header';
    throw refusal(`no column of ${words} is known ${found}. Name it with ${linkSetting(`${role}Column`, 'COLUMN')}.`);
  };
  if (options.rssiColumn !== undefined && options.rssiColumn !== 'none' && options.snrColumn !== undefined)
    throw refusal('name either the column of RSSI or that of SNR, not both');
  const rssi = options.snrColumn === undefined ? columnOf('rssi') : undefined;
  const level = rssi ?? columnOf('snr');
  if (!hasHeader && headings.length === 3 && level === undefined) {
    warn(source, 'has no header, and was read as source, destination and RSSI. Add the line src,dst,rssi to accept.');
    return { source: 0, destination: 1, level: 2, kind: 'rssi', isLoss: false };
  }
  const ratio = columnOf('ratio');
  return {
    source: required('source', columnOf('source')),
    destination: required('destination', columnOf('destination')),
    level: required('rssi', level, 'RSSI or SNR'),
    kind: rssi === undefined ? 'snr' : 'rssi',
    ratio,
    isLoss: ratio !== undefined && LOSS_NAME.test(headings[ratio].name),
    channel: columnOf('channel'),
  };
}
