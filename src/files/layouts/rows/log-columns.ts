/** Tells a log, where a node has a row for each time, from a list of nodes. */

import { excerpt } from '../../input/lines.js';
import { counted } from '../../output/counts.js';
import { isNoValue } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { optionColumn, timeCellsOf } from '../../tables/find-columns.js';
import { type Heading, timeRankOf } from '../../tables/headings.js';
import type { Table } from '../../tables/table.js';
import type { TimeCells } from '../../tables/times.js';
import { setting } from '../option-names.js';
import type { LayoutSource } from '../reading.js';

interface LogColumns {
  id: number;
  times: TimeCells;
}

interface Candidate {
  column: number;
  /** Its place in NODE_NAMES. */
  rank: number;
  filled: number;
  distinct: number;
  /** Whether it may be a database's key of the row. */
  areNumbers: boolean;
}

const MAX_CANDIDATES = 4;
const MOVER =
  'node|device|dev|vehicle|veh|tracker|person|mote|tag|drone|uav|taxi|bus|car|robot|agent|unit|user|sender|individual';
/** What may name a node in a log, best first. A bare `id` comes late, since it often numbers the rows. */
const NODE_NAMES = [
  new RegExp(`^(?:${MOVER})(?:id|eui|no|nr|num|number|localidentifier)$|^(?:imei|mmsi|icao24)$`),
  new RegExp(`^(?:${MOVER})(?:name)?$`),
  /^id$/,
  /^(?:name|hostname|callsign|label|from|source|mac|address|sensor|station|site|track)$/,
  /(?:id|name)$/,
];
const VAGUE = NODE_NAMES.length - 1;

/** The columns of a log. Nothing for a table without times, or whose nodes have one row each. */
export function findLogColumns(source: LayoutSource, table: Table, taken: number[]): LogColumns | undefined {
  const { idColumn, timeColumn } = source.options;
  const times = timeColumn === 'none' || idColumn === 'none' ? undefined : timeCellsOf(source, table);
  if (!times) return undefined;
  const [best, ...others] = candidatesFor(source, table, taken);
  if (!best) {
    if (timeColumn === undefined) return noteIgnoredTimes(source, times, true);
    throw errorAt(source, undefined, `a log needs a column that names the nodes: ${setting({ idColumn: 'COLUMN' })}`);
  }
  const firstTime = times.cells.find((cell) => !isNoValue(cell));
  if (best.distinct === best.filled || times.cells.every((cell) => cell === firstTime || isNoValue(cell))) {
    return noteIgnoredTimes(
      source,
      times,
      others.some((other) => other.rank < VAGUE && 2 * other.distinct <= other.filled),
    );
  }
  const log = { id: best.column, times };
  if (timeColumn !== undefined) return log;
  // In a list of sites, "device" may be the make, while another column names each of them.
  const rival = others.find(
    (other) => other.distinct === table.rows.length && (other.rank < VAGUE || best.rank === VAGUE),
  );
  if (rival && best.rank > 0 && !(rival.areNumbers && best.rank < VAGUE)) return noteIgnoredTimes(source, times, true);
  if (rival || 4 * best.distinct > 3 * best.filled) {
    const cause = `since it has times and ${excerpt(table.headings[best.column].text)} repeats`;
    const accept = setting({ timeColumn: times.heading?.text || times.column + 1 });
    warn(
      source,
      `was read as a log of ${counted(best.distinct, 'moving node')}, ${cause}. Accept with ${accept}, or use "none".`,
    );
  }
  return log;
}

/** The columns that may name the nodes, best first. */
function candidatesFor(source: LayoutSource, table: Table, taken: number[]): Candidate[] {
  const rankOf = (heading: Heading, column: number): number =>
    taken.includes(column) || timeRankOf(heading) ? -1 : NODE_NAMES.findIndex((name) => isCalled(heading, name));
  const stated = optionColumn(source, table, 'idColumn');
  const ranked =
    stated === undefined ? table.headings.map((heading, column) => [column, rankOf(heading, column)]) : [[stated, 0]];
  return ranked
    .filter(([, rank]) => rank >= 0)
    .sort(([, one], [, other]) => one - other)
    .slice(0, MAX_CANDIDATES)
    .map(([column, rank]) => {
      const cells = table.rows.map((row) => row.cell(column)).filter((cell) => cell !== '');
      const areNumbers = cells.every((cell) => /^\d+$|^[\da-f-]{24,36}$/.test(cell));
      return { column, rank, filled: cells.length, distinct: new Set(cells).size, areNumbers };
    })
    .filter(({ filled }) => filled > 0);
}

/** A nested key goes by its last part too. */
function isCalled({ name, text, axis }: Heading, pattern: RegExp): boolean {
  return (
    !axis &&
    (pattern.test(name) ||
      pattern.test(
        text
          .slice(text.lastIndexOf('.') + 1)
          .toLowerCase()
          .replaceAll('_', ''),
      ))
  );
}

/** A list of sites often notes when each was built or last heard, which needs no word. */
function noteIgnoredTimes(source: LayoutSource, { heading }: TimeCells, mayBeLog: boolean): undefined {
  const { format, timeColumn, idColumn } = source.options;
  if (!heading || format || timeColumn !== undefined) return;
  const isPlain = /^(?:t|time|seconds)(?:s|ms|sec)?$/.test(heading.name);
  if (!isPlain && !(mayBeLog && idColumn === undefined && timeRankOf(heading) > 1)) return;
  const reading = `the column ${excerpt(heading.text)} was ignored, and each row read as one node standing still`;
  const other = `If it is a log, name the column of its nodes with ${setting({ idColumn: 'COLUMN' })}.`;
  warn(source, `${reading}. Accept with ${setting({ timeColumn: 'none' })}. ${other}`);
}
