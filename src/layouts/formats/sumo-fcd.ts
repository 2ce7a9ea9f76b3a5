import { childrenNamed, parseXml } from '../../input/parse-xml.js';
import type { Reading, Source } from '../reading.js';
import { readHeading } from '../tables/headings.js';
import { readRows } from '../tables/read-rows.js';
import type { Row } from '../tables/table.js';

const COLUMNS = ['time', 'id', 'x', 'y', 'z'];

/** SUMO's floating car data (--fcd-output): a log of every vehicle and person at every step. */
export function readSumoFcd(source: Source): Reading {
  const rows = childrenNamed(parseXml(source.text, source.file), 'timestep').flatMap((step) =>
    step.children.map(
      ({ attributes, line }): Row => ({
        cell: (column) => (column === 0 ? step.attributes : attributes)[COLUMNS[column]] ?? '',
        line: () => line,
      }),
    ),
  );
  const options = { ...source.options, timeColumn: 'time' };
  return readRows(
    { ...source, options },
    { headings: COLUMNS.map(readHeading), hasHeader: true, rows, decimalMark: 'point' },
  );
}
