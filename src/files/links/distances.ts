/** How far apart the ends of each row were, as a range test records it. */

import geodesic from 'geographiclib-geodesic';
import { errorAt } from '../reading/source.js';
import { toMetres, unitNamed } from '../reading/units.js';
import type { Table } from '../tables/table.js';
import type { LinkColumns, LinkSource } from './columns.js';
import type { LinkValues } from './values.js';

const SIDES = [
  'tx|sender|src|source|from|transmitter|node|device|1|a',
  'rx|receiver|dst|dest|destination|to|gateway|gw|base|2|b',
];
const AXES = {
  lat: 'lat|latitude',
  lon: 'lon|lng|long|longitude',
  x: 'x',
  y: 'y',
  z: 'z|alt|altitude|elevation|height',
};

/** Metres by row, and NaN without a fix. The two positions come before a distance, unless an option names that. */
export function distancesOf(
  source: LinkSource,
  table: Table,
  columns: LinkColumns,
  values: LinkValues,
): Float64Array | undefined {
  if (source.options.distanceColumn === 'none') return undefined;
  const metres =
    (columns.isNamed('distance') ? undefined : betweenPositions(source, table, columns, values)) ??
    stated(source, table, columns, values);
  return metres?.map((length) => (length > 0 ? length : Number.NaN));
}

function stated(source: LinkSource, table: Table, columns: LinkColumns, values: LinkValues): Float64Array | undefined {
  const column = columns.take('distance');
  return column === undefined ? undefined : lengthsIn(source, table, values, column);
}

function lengthsIn(source: LinkSource, { headings }: Table, values: LinkValues, column: number): Float64Array {
  const { unit = 1, strangeUnit, text } = headings[column];
  if (unit === 'degrees' || strangeUnit)
    throw errorAt(source, undefined, `the unit of the column ${text} is no known length. Use m, km, ft or mi.`);
  const symbol = ['m', 'km', 'ft', 'mi'].find((name) => unitNamed(name) === unit) ?? '';
  return values.numbersIn(column, 'the length', new RegExp(`\\s*${symbol}$`)).map((length) => toMetres(length, unit));
}

function betweenPositions(
  source: LinkSource,
  table: Table,
  columns: LinkColumns,
  values: LinkValues,
): Float64Array | undefined {
  const bothEnds = (axis: keyof typeof AXES): Float64Array[] | undefined => {
    const found = SIDES.map((side) =>
      columns.takeCalled(new RegExp(`^(?:(?:${side})(?:${AXES[axis]})|(?:${AXES[axis]})(?:${side}))$`)),
    );
    if (!found.every((column) => column !== undefined)) return undefined;
    const isAngle = axis === 'lat' || axis === 'lon';
    return found.map((column) =>
      isAngle ? values.numbersIn(column, 'the coordinate') : lengthsIn(source, table, values, column),
    );
  };
  const [lat, lon, x, y] = (['lat', 'lon', 'x', 'y'] as const).map(bothEnds);
  let flat: (row: number) => number;
  if (lat && lon) {
    flat = (row) => {
      if ([0, 1].some((end) => Math.abs(lat[end][row]) > 90 || Math.abs(lon[end][row]) > 360))
        throw errorAt(
          source,
          table.rows[row].line(),
          'a position is not on the globe. Give latitude and longitude in degrees.',
        );
      // A receiver with no fix reports 0°, 0°.
      if ([0, 1].some((end) => lat[end][row] === 0 && lon[end][row] === 0)) return Number.NaN;
      return geodesic.Geodesic.WGS84.Inverse(lat[0][row], lon[0][row], lat[1][row], lon[1][row]).s12 ?? Number.NaN;
    };
  } else if (x && y) flat = (row) => Math.hypot(x[0][row] - x[1][row], y[0][row] - y[1][row]);
  else return undefined;
  const z = bothEnds('z');
  return Float64Array.from(table.rows, (_, row) => Math.hypot(flat(row), (z && z[0][row] - z[1][row]) || 0));
}
