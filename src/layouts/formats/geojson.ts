import { type DataDocument, isRecord } from '../../input/data-document.js';
import { excerpt } from '../../input/lines.js';
import { suggest } from '../../input/suggest.js';
import { plainNumber } from '../numbers.js';
import { setting } from '../option-names.js';
import { checkNodeCount, errorAt, type Reading, type Site, type Source, type Unit } from '../reading.js';
import { findIdColumn, readHeading } from '../tables/headings.js';
import { chosenUnit } from '../units.js';

type Fields = Record<string, unknown>;

const TYPES = /^(?:Feature(?:Collection)?|GeometryCollection|(?:Multi)?(?:Point|LineString|Polygon))$/;
/** WGS 84, and the NAD83 and ETRS89 datums that lie within a metre or two of it. */
const IN_DEGREES = /(?:CRS:?84|\D(?:4326|4979|4269|4258))$/;

export function isGeoJson(value: unknown): boolean {
  const first = Array.isArray(value) ? value[0] : value;
  return isRecord(first) && typeof first.type === 'string' && TYPES.test(first.type) && !('x' in first);
}

/** Every Point feature is a node, at [longitude, latitude]. A file that is one MultiPoint lists its nodes too. */
export function readGeoJson(source: Source, document: DataDocument): Reading {
  const { value } = document;
  if (!isGeoJson(value)) throw errorAt(source, undefined, 'not GeoJSON: it has no "type" such as FeatureCollection');
  const { path, features } = featuresOf(value);
  checkNodeCount(source, features.length);
  const ids = idsOf(source, features);
  const sites = features.map((feature, index): Site => {
    const line = (): number | undefined => document.lineOf(path ? [...path, index] : []);
    const { type, coordinates } = isRecord(feature.geometry) ? feature.geometry : feature;
    const isEmpty = coordinates === null || (Array.isArray(coordinates) && coordinates.length === 0);
    if (type !== 'Point' || isEmpty) return { line };
    const parts: unknown[] = Array.isArray(coordinates) ? coordinates.slice(0, 3) : [];
    const [x, y, z] = parts.map((part) =>
      part === null ? undefined : plainNumber(String(JSON.stringify(part)).replaceAll('"', '')),
    );
    if (parts.length < 2 || Number.isNaN(x) || Number.isNaN(y)) {
      const written = excerpt(JSON.stringify(coordinates ?? null));
      throw errorAt(source, line(), `a Point's coordinates must be [longitude, latitude], not ${written}`);
    }
    return { id: ids[index], x, y, z: Number.isFinite(z) ? z : undefined, line };
  });
  return { sites, unit: unitOf(source, value), placeName: 'Point position' };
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

/** A feature's own id, or else a property that tells the features apart. */
function idsOf(source: Source, features: Fields[]): (string | undefined)[] {
  const { idColumn } = source.options;
  if (idColumn === 'none') return [];
  const asId = (id: unknown): string | undefined =>
    typeof id === 'string' || typeof id === 'number' ? String(id).trim() : undefined;
  const properties = features.map((feature) => (isRecord(feature.properties) ? feature.properties : {}));
  const valuesOf = (key: string): (string | undefined)[] => properties.map((fields) => asId(fields[key]));
  const keys = [...new Set(properties.flatMap(Object.keys))].slice(0, 1000);
  const own = features.map(({ id }) => asId(id));
  if (idColumn !== undefined && keys.includes(String(idColumn))) return valuesOf(String(idColumn));
  if (idColumn !== undefined && idColumn !== 'id') {
    throw errorAt(
      source,
      undefined,
      `${setting({ idColumn })} matches no property. ${suggest(String(idColumn), keys)}`,
    );
  }
  const allDiffer = (ids: (string | undefined)[]): boolean => {
    const given = ids.filter(Boolean);
    return 2 * given.length > ids.length && new Set(given).size === given.length;
  };
  if (2 * own.filter(Boolean).length > own.length) return own;
  const usable = keys.filter((key) => /id|name|label|node/i.test(key) && allDiffer(valuesOf(key)));
  const column = findIdColumn(usable.map(readHeading), () => true);
  return column === undefined ? [] : valuesOf(usable[column]);
}

/** Files from before RFC 7946 may name a projected system, whose unit and scale they do not give. */
function unitOf(source: Source, root: unknown): Unit {
  const chosen = chosenUnit(source.options);
  const system = isRecord(root) && isRecord(root.crs) && isRecord(root.crs.properties) && root.crs.properties.name;
  if (chosen !== undefined || typeof system !== 'string' || IN_DEGREES.test(system)) return chosen ?? 'degrees';
  const advice = `Export it in WGS 84, or give its unit, as in ${setting({ unit: 'm' })}.`;
  throw errorAt(source, undefined, `the coordinates are in ${excerpt(system)}, not in WGS 84 degrees. ${advice}`);
}
