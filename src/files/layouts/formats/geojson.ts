import { type DataDocument, isRecord } from '../../input/data-document.js';
import { excerpt } from '../../input/lines.js';
import { suggest } from '../../input/suggest.js';
import { plainNumber } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import { chosenUnit, type Unit } from '../../reading/units.js';
import { findIdColumn, readHeading, timeRankOf } from '../../tables/headings.js';
import { setting } from '../option-names.js';
import { checkNodeCount, type Entry, type LayoutSource, type Reading } from '../reading.js';
import { type MapFeature, readFeatures } from './map-features.js';

type Fields = Record<string, unknown>;
/** One for each feature. */
type Texts = (string | undefined)[];

const MAX_KEYS = 1000;
const MAX_ID_KEYS = 30;
const TYPES = /^(?:Feature(?:Collection)?|GeometryCollection|(?:Multi)?(?:Point|LineString|Polygon))$/;
/** WGS 84, and the NAD83 and ETRS89 datums that lie within a metre or two of it. */
const IN_DEGREES = /(?:CRS:?84|\D(?:4326|4979|4269|4258))$/;

export function isGeoJson(value: unknown): boolean {
  const first = Array.isArray(value) ? value[0] : value;
  return isRecord(first) && typeof first.type === 'string' && TYPES.test(first.type) && !('x' in first);
}

/** Every Point feature is a node, at [longitude, latitude], and so is every point of a MultiPoint. */
export function readGeoJson(source: LayoutSource, document: DataDocument): Reading {
  const { value } = document;
  if (!isGeoJson(value)) throw errorAt(source, undefined, 'not GeoJSON: it has no "type" such as FeatureCollection');
  const { path, features } = featuresOf(value);
  checkNodeCount(source, features.length);
  const properties = features.map((feature) => (isRecord(feature.properties) ? feature.properties : {}));
  const keys = [...new Set(properties.flatMap(Object.keys))].slice(0, MAX_KEYS);
  const valuesOf = (key: string): Texts =>
    properties.map((fields) => asText(Object.hasOwn(fields, key) && fields[key]));
  const timeKey = source.options.timeColumn ?? keys.find((key) => timeRankOf(readHeading(key)) > 2);
  const times = timeKey === undefined ? [] : valuesOf(`${timeKey}`);
  const { ids, areNames } = idsOf(source, features, keys, valuesOf, timeKey !== undefined);
  const geometries = features.map((feature) => (isRecord(feature.geometry) ? feature.geometry : feature));
  // Among points, lines and areas, a MultiPoint is one more shape of a drawing.
  const isDrawing = [/^Point$/, /LineString|Polygon/].every((kind) =>
    geometries.some(({ type }) => kind.test(`${asText(type)}`)),
  );

  const points = geometries.flatMap(({ type, coordinates }, index): MapFeature[] => {
    const line = (): number | undefined => document.lineOf(path ? [...path, index] : []);
    const isMany = type === 'MultiPoint' && Array.isArray(coordinates) && (coordinates.length === 1 || !isDrawing);
    const positions: unknown[] = isMany ? coordinates : type === 'Point' ? [coordinates] : [];
    checkNodeCount(source, positions.length);
    if (positions.length === 0) return [{ fixes: [], line }];
    return positions.map((position, part) => ({
      name: ids[index] && positions.length > 1 ? `${ids[index]}-${part + 1}` : ids[index],
      fixes: [{ ...coordinatesOf(source, position, line), time: times[index], line }],
      line,
    }));
  });
  return { ...readFeatures(source, points, 'Point position'), areNames, unit: unitOf(source, value) };
}

function coordinatesOf(source: LayoutSource, position: unknown, line: Entry['line']): Partial<Entry> {
  if (position === null || (Array.isArray(position) && position.length === 0)) return {};
  const parts: unknown[] = Array.isArray(position) ? position.slice(0, 3) : [];
  const [x, y, z] = parts.map((part) => (part === null ? undefined : plainNumber(asText(part) ?? '')));
  if (parts.length >= 2 && !Number.isNaN(x) && !Number.isNaN(y)) return { x, y, z: Number.isFinite(z) ? z : undefined };
  const written = excerpt(JSON.stringify(position ?? null));
  throw errorAt(source, line(), `a Point's coordinates must be [longitude, latitude], not ${written}`);
}

function asText(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : undefined;
}

function featuresOf(value: unknown): { path?: string[]; features: Fields[] } {
  const listed = (items: unknown[]): Fields[] => items.map((item) => (isRecord(item) ? item : {}));
  if (Array.isArray(value)) return { path: [], features: listed(value) };
  const root = value as Fields;
  for (const key of ['features', 'geometries']) {
    if (Array.isArray(root[key])) return { path: [key], features: listed(root[key]) };
  }
  const geometry = isRecord(root.geometry) ? root.geometry : root;
  if (geometry.type !== 'MultiPoint' || !Array.isArray(geometry.coordinates)) return { features: [root] };
  const path = geometry === root ? ['coordinates'] : ['geometry', 'coordinates'];
  return { path, features: geometry.coordinates.map((coordinates) => ({ type: 'Point', coordinates })) };
}

/** A feature's own id, or else the property that best tells the features apart. In a log, that of what moves. */
function idsOf(
  source: LayoutSource,
  features: Fields[],
  keys: string[],
  valuesOf: (key: string) => Texts,
  hasTimes: boolean,
): { ids: Texts; areNames: boolean } {
  const { idColumn } = source.options;
  if (idColumn === 'none') return { ids: [], areNames: false };
  if (idColumn !== undefined && keys.includes(`${idColumn}`)) return { ids: valuesOf(`${idColumn}`), areNames: false };
  if (idColumn !== undefined && idColumn !== 'id') {
    throw errorAt(source, undefined, `${setting({ idColumn })} matches no property. ${suggest(`${idColumn}`, keys)}`);
  }
  const own = features.map(({ id }) => asText(id));
  if (2 * own.filter(Boolean).length > own.length) return { ids: own, areNames: false };
  const differ = (key: string, share: number): boolean => {
    const given = valuesOf(key).filter(Boolean);
    return 2 * given.length > features.length && new Set(given).size >= share * given.length;
  };
  const likely = keys.filter((key) => /id|name|label|node|device|title/i.test(key)).slice(0, MAX_ID_KEYS);
  const firstOf = (usable: string[]): string | undefined =>
    usable[findIdColumn(usable.map(readHeading), () => true) ?? -1];
  const key =
    firstOf(likely.filter((key) => differ(key, 1))) ??
    firstOf(likely.filter((key) => differ(key, hasTimes || /^name$/i.test(key) ? 0 : 0.6))) ??
    likely.find((key) => /^title$/i.test(key));
  return { ids: key === undefined ? [] : valuesOf(key), areNames: true };
}

/** Files from before RFC 7946 may name a projected system, whose unit and scale they do not give. */
function unitOf(source: LayoutSource, root: unknown): Unit {
  const chosen = chosenUnit(source.options);
  const system = isRecord(root) && isRecord(root.crs) && isRecord(root.crs.properties) && root.crs.properties.name;
  if (chosen !== undefined || typeof system !== 'string' || IN_DEGREES.test(system)) return chosen ?? 'degrees';
  const advice = `Export it in WGS 84, or give its unit, as in ${setting({ unit: 'm' })}.`;
  throw errorAt(source, undefined, `the coordinates are in ${excerpt(system)}, not in WGS 84 degrees. ${advice}`);
}
