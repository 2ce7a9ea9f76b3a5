import { excerpt } from '../../input/lines.js';
import {
  type DecimalMark,
  faultOf,
  findDecimalMark,
  isNoValue,
  MAX_MAGNITUDE,
  writtenDegrees,
  writtenNumber,
} from '../numbers.js';
import { setting } from '../option-names.js';
import { errorAt, type Reading, type Site, type Source, Span, type Unit, warn } from '../reading.js';
import { chosenUnit } from '../units.js';
import { type Columns, chooseColumns } from './choose-columns.js';
import type { Row, Table } from './table.js';

const PEOPLED_LATITUDES = [-56, 70] as const;

/** Turns a table's rows into sites, and settles their unit. */
export function readRows(source: Source, table: Table): Reading {
  if (table.rows.length === 0) return { sites: [], unit: 1 };
  const columns = chooseColumns(source, table);
  const stated = statedUnit(source, table, columns);
  const mark = source.options.decimal ?? decimalMarkOf(source, table, columns, stated === 'degrees');

  const coordinate = (row: Row, column: number, hemispheres: string): number | undefined => {
    const cell = row.cell(column);
    if (isNoValue(cell)) return undefined;
    const isAngle = stated === 'degrees' && columns.frame !== 'unknown';
    const value = isAngle ? writtenDegrees(cell, mark, hemispheres) : writtenNumber(cell, mark);
    if (Math.abs(value) <= MAX_MAGNITUDE) return isAngle && isWestOrSouth(table, column) ? -Math.abs(value) : value;
    const name = table.hasHeader ? excerpt(table.headings[column].text) : `column ${column + 1}`;
    const withMark = Number.isNaN(value) && /^[+-]?[\d.,]+$/.test(cell) ? ` with a decimal ${mark}` : '';
    throw errorAt(source, row.line(), `${name} is ${excerpt(cell)}, which is ${faultOf(value)}${withMark}`);
  };
  const sites = table.rows.map((row): Site => {
    const height = columns.z === undefined ? Number.NaN : writtenNumber(row.cell(columns.z), mark);
    return {
      id: columns.id === undefined ? undefined : row.cell(columns.id),
      x: coordinate(row, columns.x, 'EW'),
      y: coordinate(row, columns.y, 'NS'),
      z: Number.isFinite(height) ? height : undefined,
      line: row.line,
    };
  });

  if (columns.frame === 'unknown' && (stated === undefined || stated === 'degrees')) {
    return guessFrame(source, sites, columns, stated === 'degrees');
  }
  if (stated === undefined && likenessToDegrees(sites) === 'strong') {
    const degrees = setting({ unit: 'degrees' });
    warn(
      source,
      `x and y were read as metres, but look like degrees. Accept with ${setting({ unit: 'm' })}, or use ${degrees}.`,
    );
  }
  return { sites, unit: stated ?? 1 };
}

/** As in "Longitude (°W)". */
function isWestOrSouth({ headings }: Table, column: number): boolean {
  return /^(?:°|deg(?:rees)?)?[ _]?(?:w|s|west|south)$/i.test(headings[column].strangeUnit ?? '');
}

function statedUnit(source: Source, { headings }: Table, columns: Columns): Unit | undefined {
  const chosen = chosenUnit(source.options);
  const [across, up] = [headings[columns.x], headings[columns.y]];
  const both = `${excerpt(across.text)} and ${excerpt(up.text)}`;
  if (columns.frame === 'degrees') {
    const isLength = [chosen ?? across.unit, chosen ?? up.unit].some((unit) => typeof unit === 'number');
    if (!isLength && !/^rad/i.test(across.strangeUnit ?? '')) return 'degrees';
    const lengths = setting({ xColumn: columns.x + 1, yColumn: columns.y + 1 });
    throw errorAt(
      source,
      undefined,
      `longitude and latitude must be in degrees. If they hold lengths, use ${lengths}.`,
    );
  }
  if (chosen !== undefined) return chosen;
  if (across.unit !== undefined && up.unit !== undefined && across.unit !== up.unit) {
    throw errorAt(source, undefined, `${both} are in different units; convert one of them`);
  }
  const unit = across.unit ?? up.unit ?? (across.axis === 'lon' && up.axis === 'lat' ? 'degrees' : undefined);
  const strange = across.strangeUnit ?? up.strangeUnit;
  if (unit !== undefined || !strange) return unit;
  const advice = `Give the metres in one unit with ${setting({ unit: 'NUMBER' })}.`;
  warn(source, `${excerpt(strange)} is no known unit, so ${both} were read as metres. ${advice}`);
  return 1;
}

function decimalMarkOf(source: Source, table: Table, { x, y }: Columns, inDegrees: boolean): DecimalMark {
  const { mark, doubt } = findDecimalMark(table.rows.flatMap((row) => [row.cell(x), row.cell(y)]));
  if (mark || doubt === undefined) return mark ?? 'point';
  const written = doubt.includes(',') ? 'comma' : 'point';
  if (inDegrees || (written === 'point' && table.decimalMark !== 'comma')) return written;
  const guess = table.decimalMark === 'point' ? 'point' : written;
  const other = guess === 'point' ? 'comma' : 'point';
  const reading = `${excerpt(doubt)} was read as ${writtenNumber(doubt, guess)}, not ${writtenNumber(doubt, other)}`;
  warn(source, `${reading}. Accept with ${setting({ decimal: guess })}, or use "${other}".`);
  return guess;
}

/** Two unnamed columns are x and y in metres, or latitude and longitude, in that order unless the other is likelier. */
function guessFrame(source: Source, sites: Site[], { x: first, y: second }: Columns, isDegrees: boolean): Reading {
  const likeness = isDegrees ? 'strong' : likenessToDegrees(sites);
  const fits = (axis: 'x' | 'y', south: number, north: number): boolean =>
    sites.every(({ [axis]: degrees = 0 }) => degrees >= south && degrees <= north);
  const latitudeIsFirst = fits('x', ...PEOPLED_LATITUDES) || (fits('x', -90, 90) && !fits('y', ...PEOPLED_LATITUDES));
  const [latitude, longitude] = latitudeIsFirst ? [first + 1, second + 1] : [second + 1, first + 1];
  const degrees = setting({ latColumn: latitude, lonColumn: longitude });
  const metres = setting({ unit: 'm' });
  if (likeness !== 'strong') {
    const reading = 'has no header, and was read as metres though it could be degrees';
    if (likeness === 'weak') warn(source, `${reading}. Accept with ${metres}, or use ${degrees}.`);
    return { sites, unit: 1 };
  }
  const reading = `has no header, and was read as degrees with the latitude in column ${latitude}`;
  warn(source, `${reading}. Accept with ${degrees}, ${isDegrees ? 'or swap them' : `or use ${metres}`}.`);
  return { sites: latitudeIsFirst ? sites.map((site) => ({ ...site, x: site.y, y: site.x })) : sites, unit: 'degrees' };
}

/** Degrees are fractions within the globe's range. A town's or a region's also huddle far from the origin. */
function likenessToDegrees(sites: Site[]): 'none' | 'weak' | 'strong' {
  const spans = [Span.of(sites.map(({ x }) => x)), Span.of(sites.map(({ y }) => y))];
  const reaches = spans.map(({ least, most }) => Math.max(-least, most));
  const isWhole = sites.every(({ x = 0, y = 0 }) => Number.isInteger(x) && Number.isInteger(y));
  if (isWhole || Math.min(...reaches) > 90 || Math.max(...reaches) > 180) return 'none';
  const width = Math.max(...spans.map((span) => span.width));
  return width > 0 && width < 2 && Math.max(...reaches) > Math.max(2, 10 * width) ? 'strong' : 'weak';
}
