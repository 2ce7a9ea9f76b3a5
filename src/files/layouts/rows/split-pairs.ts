import { excerpt } from '../../input/lines.js';
import { isNoValue } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import { type Heading, hasPosition, readHeading } from '../../tables/headings.js';
import { axesOfPair, namesPair, partsOf, WKT_POINT } from '../../tables/paired-cells.js';
import type { Row, Table } from '../../tables/table.js';
import type { LayoutSource } from '../reading.js';

/** Other shapes, and a point without a position, are no nodes. */
const WKT_OTHER = /^(?:SRID=\d+;\s*)?(?:(?:MULTI)?(?:LINESTRING|POLYGON|POINT[ ZM]*EMPTY)|GEOMETRYCOLLECTION)/i;

/** A table without columns of coordinates gets them from its column of pairs, as `location.x` and `location.y`. */
export function withPairsSplit(source: LayoutSource, table: Table): Table {
  const { headings, rows } = table;
  if (hasPosition(headings)) return table;
  const sampleOf = (column: number): string[] => rows.slice(0, 1000).map((row) => row.cell(column));
  const column = headings.findIndex(({ text }, at) =>
    sampleOf(at).some((cell) => WKT_POINT.test(cell) || (cell !== '' && namesPair(text) && partsOf(cell))),
  );
  if (column < 0) return table;
  const { text } = headings[column];
  const point = WKT_POINT.exec(sampleOf(column).find((cell) => WKT_POINT.test(cell)) ?? '');
  const hasLetters = sampleOf(column).some((cell) => /^[NS]|^[^EW]*\d\W*[NS]/.test(cell) && !point && partsOf(cell));
  const added = (hasLetters ? axesOfPair('latlon') : point ? axesOfPair('xy') : axesOfPair(text)).map(
    (axis): Heading => {
      const heading = { ...readHeading(axis), text: `${text}.${axis}` };
      return { ...heading, pair: point ? 'wkt' : 'text' };
    },
  );

  const split = (row: Row): Row => {
    const cell = row.cell(column);
    const parts = isNoValue(cell) || WKT_OTHER.test(cell) ? [] : partsOf(cell);
    if (!parts && (/\d/.test(cell) || source.options.unplaced !== 'skip')) {
      throw errorAt(source, row.line(), `${excerpt(text)} is ${excerpt(cell)}, which is not one pair of coordinates`);
    }
    return {
      cell: (at) => (at < headings.length ? row.cell(at) : (parts?.[at - headings.length] ?? '')),
      line: () => row.line(),
    };
  };
  const others = headings.map((heading) => (heading.axis === 'z' ? heading : { ...heading, axis: undefined }));
  others[column] = { ...others[column], pair: added[0].pair };
  return { ...table, headings: [...others, ...added], rows: rows.map(split) };
}
