/** Positions that stand in one cell: `POINT (11.5 48.1)`, `48.1, 11.5` or `[48.1, 11.5]`. */

import { excerpt } from '../../input/lines.js';
import { isNoValue, isNumeric } from '../numbers.js';
import { errorAt, type Source } from '../reading.js';
import { type Heading, hasPosition, readHeading } from './headings.js';
import type { Row, Table } from './table.js';

const WKT_POINT = /^(?:SRID=(\d+);\s*)?(?:MULTI)?POINT\s*(ZM|Z|M)?\s*\(+([^(),]*)\)+$/i;
/** Other shapes, and a point without a position, are no nodes. */
const WKT_OTHER = /^(?:SRID=\d+;\s*)?(?:(?:MULTI)?(?:LINESTRING|POLYGON|POINT[ ZM]*EMPTY)|GEOMETRYCOLLECTION)/i;
const PAIR_NAMES =
  /(?:^|\.)(?:wkt.*|.*wkt|(?:the)?geom(?:etry)?|geog(?:raphy)?|shape|point|pos|position|(?:geo|gps)?(?:loc|location|coords?|coordinates?|point)?|koordinaten)$/;
const LATITUDE_FIRST = /lat(?:itude)?(?:and)?(?:lng|lon|long|longitude)$/;
const LONGITUDE_FIRST = /(?:lng|lon|long|longitude)(?:and)?lat(?:itude)?$/;

/** The columns that a pair's two parts make, where its name gives their order. */
export function axesOfPair(name: string): string[] {
  const letters = name.toLowerCase().replace(/[^a-z]/g, '');
  if (LATITUDE_FIRST.test(letters)) return ['lat', 'lon', 'z'];
  return LONGITUDE_FIRST.test(letters) ? ['lon', 'lat', 'z'] : ['x', 'y', 'z'];
}

export function namesPair(text: string): boolean {
  const letters = text
    .slice(0, 200)
    .toLowerCase()
    .replace(/[^a-z.]/g, '');
  return /[a-z]$/.test(letters) && (PAIR_NAMES.test(letters) || axesOfPair(letters)[0] !== 'x');
}

/** The coordinates in a cell, as text. */
export function partsOf(cell: string): string[] | undefined {
  if (cell.length > 200) return undefined;
  const point = WKT_POINT.exec(cell);
  const inner = (
    point?.[3] ?? cell.replace(/^(?:geo:|[([{])|[)\]}]$/g, '').replace(/(?<![\d.])"|"(?=,|$)/g, '')
  ).trim();
  const isPart = (part: string): boolean => isNumeric(part) || /^[NSEW]?\s*[-\d][\d.,°º'′’"″”\s]*[NSEW]?$/.test(part);
  const splits = [/\s*[;/]\s*|,\s+/, /(?<=[NS])\s+(?=\d)/, /\s+/, ','].map((separator) => inner.split(separator));
  const parts = splits.find((split) => split.length >= 2 && split.length <= (point ? 4 : 3) && split.every(isPart));
  // 48,1 is one number with a decimal comma.
  if (!parts || /^-?\d+,\d+$/.test(cell)) return undefined;
  return parts.slice(0, point?.[2]?.toUpperCase() === 'M' ? 2 : 3);
}

/** A table without columns of coordinates gets them from its column of pairs, as `location.x` and `location.y`. */
export function withPairsSplit(source: Source, table: Table): Table {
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
