import { posix } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { excerpt } from '../../input/lines.js';
import { childrenNamed, descendantsNamed, parseXml, textOf, type XmlElement } from '../../input/parse-xml.js';
import { suggest } from '../../input/suggest.js';
import { counted } from '../../output/counts.js';
import { requireNumber } from '../../reading/numbers.js';
import { errorAt, warn } from '../../reading/source.js';
import { setting } from '../option-names.js';
import type { LayoutSource, Reading } from '../reading.js';
import { type Fix, type MapFeature, readFeatures } from './map-features.js';

/** A placemark's Point is a node, and its gx:Track a moving one. */
export function readKml(source: LayoutSource): Reading {
  const { placemarks, unfollowed } = gatherDocuments(source);
  if (placemarks.length === 0 && unfollowed.length > 0) {
    const cause = 'it only links to a map elsewhere. Export the map with its data, not as a network link.';
    throw errorAt(source, undefined, `no positions in this file: ${cause}`);
  }
  if (unfollowed.length > 0) {
    const skipped = `did not follow ${counted(unfollowed.length, 'network link')}, such as ${excerpt(unfollowed[0])}`;
    warn(source, `${skipped}, so nodes may be missing. Export the map with its data, not as network links.`);
  }
  const names = namesOf(
    source,
    placemarks.map(({ placemark }) => placemark),
  );
  const features = placemarks.flatMap(({ placemark, document }, index): MapFeature[] => {
    const feature = { name: names[index], line: () => placemark.line };
    const track = descendantsNamed(placemark, 'Track').flatMap((part) => trackFixes(document, part));
    const points = descendantsNamed(placemark, 'Point').flatMap((point) => childrenNamed(point, 'coordinates'));
    if (track.length > 0 || points.length === 0) return [{ ...feature, fixes: track }];
    const time = textOf(childrenNamed(placemark, 'TimeStamp')[0], 'when');
    return points.map((point) => ({ ...feature, fixes: [fixOf(document, point, /\s*,\s*/, time)] }));
  });
  return readFeatures(source, features, 'Point or timed track');
}

interface Gathered {
  /** Each with the file that it stands in, for errors. */
  placemarks: { placemark: XmlElement; document: LayoutSource }[];
  /** The links that lead out of the archive, or to no map in it. Nothing is fetched. */
  unfollowed: string[];
}

/** The main document, and each that a network link leads to in the same archive, once. */
function gatherDocuments(source: LayoutSource): Gathered {
  const { archive, file } = source;
  const gathered: Gathered = { placemarks: [], unfollowed: [] };
  const count = { elements: 0 };
  const main = { name: archive?.name ?? '', document: source };
  const documents = new Map([[main.name.toLowerCase(), main]]);
  for (const { name, document } of documents.values()) {
    const root = parseXml(document.text, document.file, count);
    for (const placemark of descendantsNamed(root, 'Placemark')) gathered.placemarks.push({ placemark, document });
    for (const link of descendantsNamed(root, 'NetworkLink')) {
      const href = descendantsNamed(link, 'href')[0]?.text.trim() ?? '';
      const target = posix.join(posix.dirname(name), unescapeUrl(href.replaceAll('\\', '/')));
      if (documents.has(target.toLowerCase())) continue;
      const text = /\.kml$/i.test(target) ? archive?.textOf(target) : undefined;
      if (text === undefined) gathered.unfollowed.push(href);
      else
        documents.set(target.toLowerCase(), {
          name: target,
          document: { ...source, text, file: `${file}: ${target}` },
        });
    }
  }
  return gathered;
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
