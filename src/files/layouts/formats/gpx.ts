import { childrenNamed, descendantsNamed, parseXml, textOf, type XmlElement } from '../../input/parse-xml.js';
import { plainNumber, requireNumber } from '../../reading/numbers.js';
import { errorAt } from '../../reading/source.js';
import type { LayoutSource, Reading } from '../reading.js';
import { type Fix, type MapFeature, readFeatures } from './map-features.js';

/** A waypoint is a node, and a track with times a moving one. A route's points count where there is nothing else. */
export function readGpx(source: LayoutSource): Reading {
  const root = parseXml(source.text, source.file);
  const featureOf = (element: XmlElement, points: XmlElement[]): MapFeature => ({
    name: textOf(element, 'name'),
    fixes: points.map((point) => fixOf(source, point)),
    line: () => element.line,
  });
  const tracks = childrenNamed(root, 'trk').map((track) => {
    const points = descendantsNamed(track, 'trkpt');
    return featureOf(track, points.some((point) => textOf(point, 'time')) ? points : []);
  });
  const marked = childrenNamed(root, 'wpt');
  const hasTrack = tracks.some(({ fixes }) => fixes.length > 0);
  const waypoints = marked.length > 0 || hasTrack ? marked : descendantsNamed(root, 'rtept');
  if (waypoints.length === 0 && tracks.length > 0 && !hasTrack) {
    throw errorAt(
      source,
      tracks[0].line(),
      'this track has no times, so it is no movement, and the file has no waypoints',
    );
  }
  return readFeatures(source, [...waypoints.map((point) => featureOf(point, [point])), ...tracks], 'position or times');
}

function fixOf(source: LayoutSource, point: XmlElement): Fix {
  const { line, attributes } = point;
  const [x, y] = ['lon', 'lat'].map((axis) =>
    attributes[axis] ? requireNumber(source, line, attributes[axis].trim(), axis) : undefined,
  );
  const height = plainNumber(textOf(point, 'ele'));
  return { x, y, z: Number.isFinite(height) ? height : undefined, time: textOf(point, 'time'), line: () => line };
}
