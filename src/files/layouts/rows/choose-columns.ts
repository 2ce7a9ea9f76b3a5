import { excerpt } from '../../input/lines.js';
import { isNoValue, isNumeric } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { optionColumn } from '../../tables/find-columns.js';
import { type Axis, findIdColumn, holdsNames, timeRankOf } from '../../tables/headings.js';
import type { Table } from '../../tables/table.js';
import { setting } from '../option-names.js';
import type { LayoutSource } from '../reading.js';

/** Where a table keeps what. With `system: 'degrees'`, x is the longitude's column and y the latitude's. */
export interface Columns {
  id?: number;
  x: number;
  y: number;
  z?: number;
  /** `unknown`: two columns of numbers with nothing to say what they are. */
  system: 'plane' | 'degrees' | 'unknown';
}

const NAME_THE_COLUMNS = `Name the columns with ${setting({ xColumn: 'A', yColumn: 'B' })}, or with --lat-column and --lon-column.`;

export function choosePosition(source: LayoutSource, table: Table): Columns {
  const columns = namedPosition(source, table) ?? guessedPosition(source, table);
  if (columns.x === columns.y) throw errorAt(source, undefined, `both coordinates are set to column ${columns.x + 1}`);
  const height = table.headings.findIndex(({ axis }) => axis === 'z');
  return height < 0 || height === columns.x || height === columns.y ? columns : { ...columns, z: height };
}

/** The column that tells the nodes apart. `areNames` lets a few of its values repeat. */
export function chooseIds(source: LayoutSource, table: Table, columns: Columns): { id?: number; areNames?: boolean } {
  if (source.options.idColumn === 'none') return {};
  const stated = optionColumn(source, table, 'idColumn') ?? columns.id;
  if (stated !== undefined) return { id: stated };
  const { headings, hasHeader } = table;
  const isFree = (column: number): boolean =>
    column !== columns.x && column !== columns.y && !headings[column].pair && !timeRankOf(headings[column]);
  const [allUnlike, mostUnlike] = [1, 0.6].map(
    (share) => (column: number) => isFree(column) && differ(table, column, share),
  );
  const isName = (column: number): boolean => mostUnlike(column) && !holdsNumbers(table, column);
  const id = hasHeader
    ? (findIdColumn(headings, allUnlike) ??
      [0].filter(allUnlike).find(isName) ??
      findIdColumn(headings, isName) ??
      [0].find(isName))
    : [0].find(allUnlike);
  return { id, areNames: id !== undefined && holdsNames(headings[id]) && differ(table, id, 0.5) };
}

/** The position's columns as the options and the header name them. */
function namedPosition(source: LayoutSource, table: Table): Columns | undefined {
  const { xColumn, yColumn, latColumn, lonColumn } = source.options;
  const setsPlane = (xColumn ?? yColumn) !== undefined;
  const setsDegrees = (latColumn ?? lonColumn) !== undefined;
  if (setsPlane && setsDegrees) {
    throw errorAt(source, undefined, 'name either the x and y columns or the latitude and longitude columns, not both');
  }
  const columnOf = (axis: Exclude<Axis, 'z'>): number | undefined =>
    optionColumn(source, table, `${axis}Column`) ?? headedColumn(source, table, axis);
  const pair = (across: 'x' | 'lon', up: 'y' | 'lat'): Columns | undefined => {
    const [x, y] = [columnOf(across), columnOf(up)];
    return x === undefined || y === undefined ? undefined : { x, y, system: across === 'x' ? 'plane' : 'degrees' };
  };
  const plane = setsDegrees ? undefined : pair('x', 'y');
  const degrees = setsPlane ? undefined : pair('lon', 'lat');
  if (plane && degrees) return eitherPair(source, table, plane, degrees);
  if (plane || degrees || !(table.hasHeader || setsPlane || setsDegrees)) return plane ?? degrees;
  if (!table.hasHeader) throw errorAt(source, undefined, `only one coordinate has a column. ${NAME_THE_COLUMNS}`);
  const names = table.headings.slice(0, 12).map(({ text }) => excerpt(text));
  const lack = `no x and y, or latitude and longitude, among ${names.join(', ')}`;
  throw errorAt(source, undefined, `no positions in this file: it has ${lack}. ${NAME_THE_COLUMNS}`);
}

function headedColumn(source: LayoutSource, { headings }: Table, axis: Exclude<Axis, 'z'>): number | undefined {
  const [first, second] = [...headings.keys()].filter((column) => headings[column].axis === axis);
  if (second === undefined) return first;
  const both = `${excerpt(headings[first].text)} and ${excerpt(headings[second].text)}`;
  const choice = setting({ [`${axis}Column`]: first + 1 });
  throw errorAt(source, undefined, `the columns ${both} could both be ${axis}. Choose one, as in ${choice}.`);
}

/** Degrees come first, because x and y may be in any unit. */
function eitherPair(source: LayoutSource, { headings, rows }: Table, plane: Columns, degrees: Columns): Columns {
  const isFilled = ({ x }: Columns): boolean => rows.some((row) => !isNoValue(row.cell(x)));
  if (!isFilled(degrees)) return plane;
  if (!isFilled(plane)) return degrees;
  const accept = setting({ latColumn: headings[degrees.y].text });
  const other = setting({ xColumn: headings[plane.x].text });
  warn(source, `read latitude and longitude, not x and y. Accept with ${accept}, or use ${other}.`);
  return degrees;
}

/** Without a header: an id if the first column can be one, then two coordinates, then a height. */
function guessedPosition(source: LayoutSource, table: Table): Columns {
  const time = source.options.timeColumn === 'none' ? undefined : optionColumn(source, table, 'timeColumn');
  const numeric = [...table.headings.keys()].filter((column) => column !== time && holdsNumbers(table, column));
  if (numeric.length < 2) {
    throw errorAt(source, undefined, `no positions in this file: it lacks two columns of numbers. ${NAME_THE_COLUMNS}`);
  }
  const isCounter = numeric[0] === 0 && table.rows.every((row) => /^\d+$/.test(row.cell(0))) && differ(table, 0, 1);
  const id = source.options.idColumn === 'none' ? undefined : optionColumn(source, table, 'idColumn');
  const skipped = numeric.length > 2 ? (id ?? (isCounter ? 0 : undefined)) : undefined;
  const [x, y, z, further] = numeric.filter((column) => column !== skipped);
  if (numeric.length > 2) {
    const reading = `has no header, so columns ${x + 1} and ${y + 1} were taken as the position`;
    const accept = setting({ xColumn: x + 1, yColumn: y + 1 });
    warn(source, `${reading}. Accept with ${accept}, name others, or name a trace's ${setting({ format: 'FORMAT' })}.`);
  }
  const name =
    holdsNumbers(table, 0) || table.rows.every((row) => row.cell(0) === table.rows[0].cell(0)) ? undefined : 0;
  return { id: skipped ?? name, x, y, z: further === undefined ? z : undefined, system: 'unknown' };
}

/** By majority, so that a typing slip is reported on its line and does not shift the columns. */
function holdsNumbers({ rows }: Table, column: number): boolean {
  const cells = rows
    .slice(0, 200)
    .map((row) => row.cell(column))
    .filter((cell) => !isNoValue(cell));
  return cells.length > 0 && 2 * cells.filter(isNumeric).length >= cells.length;
}

/** Whether most rows have a value, and at least that share of the values are distinct. */
function differ({ rows }: Table, column: number, share: number): boolean {
  // A list of records may have a thousand keys that few of them use.
  const sample = Array.from({ length: 101 }, (_, step) => rows[Math.floor((step * rows.length) / 101)].cell(column));
  if (sample.every((cell) => cell === '')) return false;
  const cells = rows.map((row) => row.cell(column)).filter((cell) => cell !== '');
  return 2 * cells.length > rows.length && new Set(cells).size >= share * cells.length;
}
