import { excerpt } from '../../input/lines.js';
import { childrenNamed, descendantsNamed, parseXml, textOf, type XmlElement } from '../../input/parse-xml.js';
import { suggest } from '../../input/suggest.js';
import { requireNumber } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import { setting } from '../option-names.js';
import type { LayoutSource, Reading } from '../reading.js';
import { type Fix, type MapFeature, readFeatures } from './map-features.js';

/** A placemark's Point is a node, and its gx:Track a moving one. */
export function readKml(source: LayoutSource): Reading {
  const root = parseXml(source.text, source.file);
  const placemarks = descendantsNamed(root, 'Placemark');
  if (placemarks.length === 0 && descendantsNamed(root, 'NetworkLink').length > 0) {
    const cause = 'it only links to a map elsewhere. Export the map with its data, not as a network link.';
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  const names = namesOf(source, placemarks);
  const features = placemarks.flatMap((placemark, index): MapFeature[] => {
    const feature = { name: names[index], line: () => placemark.line };
    const track = descendantsNamed(placemark, 'Track').flatMap((part) => trackFixes(source, part));
    const points = descendantsNamed(placemark, 'Point').flatMap((point) => childrenNamed(point, 'coordinates'));
    if (track.length > 0 || points.length === 0) return [{ ...feature, fixes: track }];
    const time = textOf(childrenNamed(placemark, 'TimeStamp')[0], 'when');
    return points.map((point) => ({ ...feature, fixes: [fixOf(source, point, /\s*,\s*/, time)] }));
  });
  return readFeatures(source, features, 'Point or timed track');
}

/** The placemarks' names, or the field of their ExtendedData that the user chose. */
function namesOf(source: LayoutSource, placemarks: XmlElement[]): (string | undefined)[] {
  const { idColumn = 'name' } = source.options;
  const fields = placemarks.map((placemark) => {
    const data = [...descendantsNamed(placemark, 'SimpleData'), ...descendantsNamed(placemark, 'Data')];
    const named = new Map(data.map((item) => [item.attributes.name ?? '', textOf(item, 'value') || item.text.trim()]));
    return named.set(
      'name',
      textOf(placemark, 'name') || named.get('name') || named.get('Name') || named.get('id') || '',
    );
  });
  if (idColumn === 'none' || fields.length === 0 || fields.some((named) => named.has(`${idColumn}`))) {
    return fields.map((named) => named.get(`${idColumn}`));
  }
  const advice = suggest(`${idColumn}`, [...fields[0].keys()]);
  throw errorAt(source, undefined, `${setting({ idColumn })} matches no field. ${advice}`);
}

function trackFixes(source: LayoutSource, track: XmlElement): Fix[] {
  const [times, places] = [childrenNamed(track, 'when'), childrenNamed(track, 'coord')];
  if (times.length !== places.length) {
    throw errorAt(source, track.line, `this track has ${times.length} times for ${places.length} positions`);
  }
  return places.map((place, step) => fixOf(source, place, /[\s,]+/, times[step].text.trim()));
}

function fixOf(source: LayoutSource, { text, line }: XmlElement, separator: RegExp, time: string): Fix {
  if (text.trim() === '') return { time, line: () => line };
  const parts = text.trim().split(separator, 4);
  if (parts.length < 2 || parts.length > 3) {
    throw errorAt(
      source,
      line,
      `coordinates must be longitude,latitude with decimal points, not ${excerpt(text.trim())}`,
    );
  }
  const [x, y, z] = parts.map((part, axis) =>
    requireNumber(source, line, part, ['longitude', 'latitude', 'height'][axis]),
  );
  return { x, y, z, time, line: () => line };
}
