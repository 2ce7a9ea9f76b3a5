/** The rows of a link table with their values read, before they are gathered into links. */

import { counted } from '../output/counts.js';
import { isNoValue } from '../reading/numbers.js';
import { errorAt, warn } from '../reading/source.js';
import { timeCellsOf } from '../tables/find-columns.js';
import type { Row, Table } from '../tables/table.js';
import { readTimes } from '../tables/times.js';
import type { LinkColumns, LinkSource } from './columns.js';
import type { Deliveries } from './deliveries.js';
import { withoutFraction } from './node-names.js';
import { linkSetting } from './option-names.js';
import type { LinkRow } from './survey.js';
import type { LinkValues } from './values.js';

export interface Entry {
  from: string;
  to: string;
  channel: string;
  row: LinkRow;
  cells: Row;
  /** Whether the row measured nothing, and so is neither a level nor a loss. */
  isVoid: boolean;
}

/** For links with only a delivery ratio: strong enough to be sensed, and to disturb others. */
export const ASSUMED_SNR_DB = 10;
/** Meshtastic's mark for an SNR that nobody recorded: −128 quarter decibels. */
const UNKNOWN_SNR_DB = -32;
const NO_CLOCK = /^[?\-x]+(?:[-:/. T][?\-x]+)+$/i;
const CLOCK_AT_ZERO = /^(?:0(?:[.,]0+)?$|1970-01-0|01.01.1970)/;

export const linkKeyOf = ({ from, to, channel }: Entry): string => `${from}\0${to}\0${channel}`;

export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Seconds by row, with NaN where the node's clock was not yet set. */
export function secondsOf(
  source: LinkSource,
  table: Table,
  columns: LinkColumns,
): { seconds: Float64Array; isUnset: boolean[] } | undefined {
  const times = source.options.timeColumn === 'none' ? undefined : timeCellsOf(source, table);
  if (!times) return undefined;
  columns.markUsed(times.column);
  const hasCalendar = times.cells.some((cell) => /^(?:1\d{9}|20\d\d-|\d\d.\d\d.20\d\d)/.test(cell));
  const isUnset = times.cells.map((cell) => NO_CLOCK.test(cell) || (hasCalendar && CLOCK_AT_ZERO.test(cell)));
  return {
    seconds: readTimes(source, { ...times, cells: times.cells.map((cell, row) => (isUnset[row] ? '' : cell)) }),
    isUnset,
  };
}

export function entriesOf(
  source: LinkSource,
  table: Table,
  columns: LinkColumns,
  values: LinkValues,
  { ratios, frameCounts, isLost, seconds, metres }: Deliveries & { seconds?: Float64Array; metres?: Float64Array },
): Entry[] {
  const { level } = columns;
  const levelsDb = level
    ? values.levelsDb(level.column, level.kind, source.options.levelUnit)
    : assumedLevelsOf(source, columns, ratios);
  const snrColumn = level?.kind === 'rssi' ? columns.peek('snr') : undefined;
  columns.markUsed(snrColumn);
  const snrUnit = source.options.levelUnit === 'quarter-dB' ? 'quarter-dB' : undefined;
  const snrsDb = snrColumn === undefined ? undefined : values.levelsDb(snrColumn, 'snr', snrUnit);
  const powerColumn =
    level?.kind === 'loss' || level?.kind === 'gain' ? columns.markRole('txPower') : columns.take('txPower');
  const powersDbm = powerColumn === undefined ? undefined : values.txPowersDbm(powerColumn);
  const channelColumn = columns.take('channel');
  const isUnknown = (row: number): boolean => level?.kind === 'snr' && levelsDb[row] === UNKNOWN_SNR_DB;
  const entries = table.rows.map((cells, at): Entry => {
    const textIn = (column: number | undefined, otherwise: string): string =>
      column === undefined ? otherwise : withoutFraction(cells.cell(column));
    const label = textIn(channelColumn, '');
    const row: LinkRow = {
      seconds: seconds?.[at] ?? 0,
      levelDb: isLost?.[at] ? Number.NaN : levelsDb[at],
      deliveryRatio: ratios?.[at] ?? Number.NaN,
    };
    if (snrsDb && snrsDb[at] > UNKNOWN_SNR_DB) row.snrDb = snrsDb[at];
    if (powersDbm && !Number.isNaN(powersDbm[at])) row.txPowerDbm = powersDbm[at];
    if (frameCounts && frameCounts[at] > 0) row.frameCount = frameCounts[at];
    if (metres && metres[at] > 0) row.metres = metres[at];
    const [from, to] = [textIn(columns.source, 'sender'), textIn(columns.destination, 'receiver')];
    return {
      from,
      to,
      channel: isNoValue(label) ? '' : label,
      row,
      cells,
      isVoid: isUnknown(at) || frameCounts?.[at] === 0,
    };
  });
  const unknown = table.rows.filter((_, row) => isUnknown(row));
  if (unknown.length > 0) {
    const rowCount = `${counted(unknown.length, 'row')} with an SNR of ${UNKNOWN_SNR_DB} dB, which stands for "unknown"`;
    warn(source, `skipped ${rowCount}, the first on line ${unknown[0].line()}. Remove such rows to accept.`);
  }
  return entries;
}

function assumedLevelsOf(source: LinkSource, columns: LinkColumns, ratios: Float64Array | undefined): Float64Array {
  if (!ratios) throw columns.missing('rssi', 'RSSI or SNR', ' A path loss in dB, or a delivery ratio, would do too.');
  if (source.options.levelUnit)
    throw errorAt(source, undefined, `${linkSetting('levelUnit', source.options.levelUnit)} needs a column of levels`);
  const reading = `has no RSSI or SNR, so each link that delivers is taken to be ${ASSUMED_SNR_DB} dB above the noise`;
  if (source.options.rssiColumn !== 'none')
    warn(
      source,
      `${reading}. Collisions and carrier sense rest on that guess. Accept with ${linkSetting('rssiColumn', 'none')}.`,
    );
  return ratios.map((ratio) => (ratio > 0 ? ASSUMED_SNR_DB : Number.NaN));
}
