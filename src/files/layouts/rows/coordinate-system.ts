/** Whether a table's coordinates are lengths or degrees, and which is the latitude. */

import { excerpt } from '../../input/lines.js';
import { errorAt, warn } from '../../reading/source.js';
import { Span } from '../../reading/span.js';
import { chosenUnit, type Unit } from '../../reading/units.js';
import type { Table } from '../../tables/table.js';
import { setting } from '../option-names.js';
import type { Entry, LayoutSource, Reading } from '../reading.js';
import type { Columns } from './choose-columns.js';

const PEOPLED_LATITUDES = [-56, 70] as const;
/** Meshtastic, MAVLink and Google's location history store whole numbers of this part of a degree. */
const STEPS_PER_DEGREE = 1e7;
/** Keys under which a list of two numbers is more often a place on the Earth than on a plan. */
const GEOGRAPHIC_PAIR = /(?:geo|gps|loc|location|coords?|coordinates?)\.x$/i;

export function statedUnit(source: LayoutSource, { headings }: Table, columns: Columns): Unit | undefined {
  const chosen = chosenUnit(source.options);
  const [across, up] = [headings[columns.x], headings[columns.y]];
  const both = `${excerpt(across.text)} and ${excerpt(up.text)}`;
  if (columns.system === 'degrees') {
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

/** The entries with their unit. In degrees, x becomes the longitude. */
export function settleCoordinates(
  source: LayoutSource,
  table: Table,
  columns: Columns,
  entries: Entry[],
  stated?: Unit,
): Reading {
  if (stated === 'degrees' && columns.system === 'degrees') scaleWholeDegrees(source, table, columns, entries);
  if (stated !== undefined && (stated !== 'degrees' || columns.system !== 'unknown')) return { entries, unit: stated };
  const likeness = stated === 'degrees' ? 'strong' : likenessToDegrees(entries);
  const metres = setting({ unit: 'm' });
  const { text, pair } = table.headings[columns.x];
  if (pair === 'wkt' || /geometry\.coordinates\.x$/.test(text)) {
    // The standard puts the longitude first, and leaves the unit to the file's maker.
    const doubt = `the points were read as degrees. Accept with ${setting({ unit: 'degrees' })}, or use ${metres}.`;
    if (likeness === 'weak') warn(source, doubt);
    return { entries, unit: likeness === 'none' ? 1 : 'degrees' };
  }
  const isPair = pair !== undefined || GEOGRAPHIC_PAIR.test(text);
  if (likeness === 'weak' && /(?:geo|gps)\.x$/i.test(text))
    return guessOrder(source, table, columns, entries, 'strong', false);
  if (columns.system === 'unknown' || (likeness === 'strong' && isPair)) {
    return guessOrder(source, table, columns, entries, likeness, stated === 'degrees');
  }
  if (likeness === 'strong' || (likeness === 'weak' && isPair)) {
    const degrees = isPair
      ? setting({ latColumn: text, lonColumn: table.headings[columns.y].text })
      : setting({ unit: 'degrees' });
    warn(source, `x and y were read as metres, but look like degrees. Accept with ${metres}, or use ${degrees}.`);
  }
  return { entries, unit: 1 };
}

/** Two numbers without names are latitude and longitude, in that order unless the other is likelier. */
function guessOrder(
  source: LayoutSource,
  table: Table,
  columns: Columns,
  entries: Entry[],
  likeness: Likeness,
  isDegrees: boolean,
): Reading {
  const { text } = table.headings[columns.x];
  const fits = (axis: 'x' | 'y', south: number, north: number): boolean =>
    entries.every(({ [axis]: degrees = 0 }) => degrees >= south && degrees <= north);
  const isLatitude = (axis: 'x' | 'y', other: 'x' | 'y'): boolean =>
    fits(axis, ...PEOPLED_LATITUDES) || (fits(axis, -90, 90) && !fits(other, ...PEOPLED_LATITUDES));
  // A list called "coordinates" follows GeoJSON.
  const isGeoJsonOrder = /coordinates\.x$/i.test(text) && !table.headings[columns.x].pair;
  const latitudeIsFirst = isGeoJsonOrder ? !isLatitude('y', 'x') : isLatitude('x', 'y');
  const [latColumn, lonColumn] = (latitudeIsFirst ? [columns.x, columns.y] : [columns.y, columns.x]).map((column) =>
    table.hasHeader ? table.headings[column].text : column + 1,
  );
  const degrees = setting({ latColumn, lonColumn });
  const metres = setting({ unit: 'm' });
  if (likeness !== 'strong') {
    const reading = 'has no header, and was read as metres though it could be degrees';
    if (likeness === 'weak') warn(source, `${reading}. Accept with ${metres}, or use ${degrees}.`);
    return { entries, unit: 1 };
  }
  const reading = table.hasHeader
    ? `${excerpt(text.slice(0, -2))} was read as degrees with the latitude ${latitudeIsFirst ? 'first' : 'second'}`
    : `has no header, and was read as degrees with the latitude in column ${latColumn}`;
  warn(source, `${reading}. Accept with ${degrees}, or swap them${isDegrees ? '' : `, or use ${metres}`}.`);
  if (latitudeIsFirst) for (const entry of entries) [entry.x, entry.y] = [entry.y, entry.x];
  return { entries, unit: 'degrees' };
}

/** Whole numbers in the tens of millions are degrees × 10⁷, and so is whatever a name such as latitudeI holds. */
function scaleWholeDegrees(source: LayoutSource, { headings }: Table, columns: Columns, entries: Entry[]): void {
  const placed = entries.filter(({ x, y }) => x && y);
  const isWhole = ({ x, y }: Entry): boolean => Number.isInteger(x) && Number.isInteger(y);
  const mostExceed = (longitude: number, latitude: number): boolean =>
    2 *
      placed.filter(
        (entry) => isWhole(entry) && (Math.abs(entry.x ?? 0) > longitude || Math.abs(entry.y ?? 0) > latitude),
      ).length >
    placed.length;
  const isNamed = /(?:lat|latitude)(?:i|e7)$/.test(headings[columns.y].name);
  if (!isNamed && !mostExceed(STEPS_PER_DEGREE, STEPS_PER_DEGREE)) return;
  if (!isNamed && !source.options.unit && !mostExceed(180e6, 90e6)) {
    const reading = 'whole numbers were read as degrees × 10⁷, though they could be degrees × 10⁶';
    warn(source, `${reading}. Accept with ${setting({ unit: 'degrees' })}, or write them as degrees.`);
  }
  for (const entry of entries.filter(isWhole)) {
    [entry.x, entry.y] = [entry.x, entry.y].map((steps = 0) => steps / STEPS_PER_DEGREE);
  }
}

type Likeness = 'none' | 'weak' | 'strong';

/** Degrees are fractions within the globe's range. A town's or a region's also huddle far from the origin. */
export function likenessToDegrees(entries: Entry[]): Likeness {
  const fixed = entries.filter(
    ({ x, y }) => x !== undefined && y !== undefined && (x !== 0 || y !== 0 || entries.length < 5),
  );
  // A tenth of the nodes at either end may be strays.
  const ends = Math.floor(fixed.length / 10);
  const spans = (['x', 'y'] as const).map((axis) =>
    Span.of(
      Float64Array.from(fixed, (entry) => entry[axis] ?? 0)
        .sort()
        .subarray(ends, fixed.length - ends),
    ),
  );
  const reaches = spans.map(({ least, most }) => Math.max(-least, most));
  const isWhole = fixed.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y));
  const width = Math.max(...spans.map((span) => span.width));
  if (isWhole || Math.min(...reaches) > 90 || Math.max(...reaches) > 180) return 'none';
  if (width > 0 && width < 2 && Math.max(...reaches) > Math.max(2, 10 * width)) return 'strong';
  const isInRange = (across: 'x' | 'y', up: 'x' | 'y'): boolean =>
    fixed.every((entry) => Math.abs(entry[across] ?? 0) <= 180 && Math.abs(entry[up] ?? 0) <= 90);
  return isInRange('x', 'y') || isInRange('y', 'x') ? 'weak' : 'none';
}
