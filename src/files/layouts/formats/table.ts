import { isNumeric } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import { columnsCalled, readHeading, withLooseAxes } from '../../tables/headings.js';
import { openTable } from '../../tables/open-table.js';
import { namesPair } from '../../tables/paired-cells.js';
import { LAYOUT_FORMATS, setting } from '../option-names.js';
import type { LayoutOptions } from '../options.js';
import type { LayoutSource, Reading } from '../reading.js';
import { withBareLogColumns } from '../rows/bare-log.js';
import { dropTotals, noteHashRows } from '../rows/doubtful-rows.js';
import { readRows } from '../rows/read-rows.js';

/** A row for each node or for each fix of a log, as spreadsheets and scripts save it. */
export function readTable(source: LayoutSource): Reading {
  const table = openTable(source, (cells) => positionColumns(cells, source.options));
  if (!table) {
    const formats = `The formats are ${LAYOUT_FORMATS.join(', ')}; name one with ${setting({ format: 'FORMAT' })}.`;
    const lack = 'no positions in this file: it has neither a header that names them nor rows with two numbers';
    const isTable = source.options.format || source.workbook;
    throw errorAt(source, undefined, isTable ? lack : `in no known format, and ${lack}. ${formats}`);
  }
  noteHashRows(source, table.shape);
  dropTotals(source, table.rows);
  return readRows(withBareLogColumns(source, table), table);
}

function positionColumns(cells: string[], options: LayoutOptions): number[] | undefined {
  const headings = withLooseAxes(cells.map(readHeading));
  const columnOf = (axis: 'x' | 'y' | 'lat' | 'lon'): number => {
    const wanted = options[`${axis}Column`];
    const named = typeof wanted === 'string' && !isNumeric(wanted) ? columnsCalled(headings, wanted)[0] : undefined;
    return named ?? headings.findIndex((heading) => heading.axis === axis);
  };
  const pairs = [(['x', 'y'] as const).map(columnOf), (['lon', 'lat'] as const).map(columnOf)];
  // A "location" may be an address, with the coordinates after it.
  const paired = [cells.findIndex((cell) => /wkt|geom/i.test(cell) && namesPair(cell)), cells.findLastIndex(namesPair)];
  return [...pairs, ...paired.map((column) => [column])].find((columns) => !columns.includes(-1));
}
