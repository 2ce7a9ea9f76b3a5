/** A log of a mesh has rows that are no radio link between their two ends. */

import { counted } from '../output/counts.js';
import { isNoValue } from '../reading/numbers.js';
import { warn } from '../reading/source.js';
import type { Row, Table } from '../tables/table.js';
import type { LinkColumns, LinkSource } from './columns.js';
import { isBroadcastId } from './node-names.js';

const BY_INTERNET = /^(?:true|yes|y|1|1\.0|wahr)$|mqtt|internet|udp/i;

/** Leaves out what came over the internet, through a relay, or from no node. */
export function radioRowsOf(
  source: LinkSource,
  table: Table,
  columns: LinkColumns,
  layoutIds?: readonly string[],
): Row[] {
  let { rows } = table;
  const skip = (isSkipped: (row: Row) => boolean, why: string, say: (reading: string) => void): void => {
    const skipped = new Set(rows.filter(isSkipped));
    const [first] = skipped;
    if (first) say(`skipped ${counted(skipped.size, 'row')} ${why}, the first on line ${first.line()}`);
    rows = rows.filter((row) => !skipped.has(row));
  };
  const internet = columns.take('internet');
  if (internet !== undefined) {
    const why = `that came over the internet by ${columns.shown(internet)}`;
    skip(
      (row) => BY_INTERNET.test(row.cell(internet)),
      why,
      (reading) => columns.explain('internet', internet, reading),
    );
  }
  const hops = columns.take('hops', (column) =>
    rows.every((row) => /^(?:-?\d+(?:[.,]0+)?|direct)$/i.test(row.cell(column)) || isNoValue(row.cell(column))),
  );
  if (hops !== undefined) {
    const why = `that came through a relay by the hops of ${columns.shown(hops)}, and so have the last relay's level`;
    skip(relayTestOf({ ...table, rows }, columns, hops), why, (reading) => columns.explain('hops', hops, reading));
  }
  const ends = [columns.source, columns.destination].filter((column) => column !== undefined);
  const nobodyIn = (row: Row): string | undefined =>
    ends.map((column) => row.cell(column)).find((id) => isBroadcastId(id) && !layoutIds?.includes(id));
  const nobody = rows.find(nobodyIn);
  if (nobody) {
    const why = `with the id ${nobodyIn(nobody)}, which stands for everyone or for any unnamed relay`;
    skip(
      (row) => nobodyIn(row) !== undefined,
      why,
      (reading) => warn(source, `${reading}. Remove such rows to accept.`),
    );
  }
  return rows;
}

function relayTestOf({ headings, rows }: Table, columns: LinkColumns, hops: number): (row: Row) => boolean {
  const numberIn = (row: Row, column: number): number => Number.parseInt(row.cell(column).replace(/direct/i, '0'), 10);
  const { name } = headings[hops];
  if (!/lim|left|ttl/.test(name)) {
    // Some logs count the direct hop, and some only the relays.
    const direct = /away|relays/.test(name) || rows.some((row) => numberIn(row, hops) === 0) ? 0 : 1;
    return (row) => numberIn(row, hops) > direct;
  }
  const start = columns.takeCalled(/^hopstart$/);
  if (start !== undefined) return (row) => numberIn(row, start) > numberIn(row, hops);
  // Each relay takes one off the limit, so a sender's highest is that of its direct frames.
  const senderOf = (row: Row): string => (columns.source === undefined ? '' : row.cell(columns.source));
  const highest = new Map<string, number>();
  for (const row of rows)
    highest.set(senderOf(row), Math.max(highest.get(senderOf(row)) ?? 0, numberIn(row, hops) || 0));
  return (row) => numberIn(row, hops) < (highest.get(senderOf(row)) as number);
}
