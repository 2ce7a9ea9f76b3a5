import geodesic from 'geographiclib-geodesic';
import type { Point } from '../../math/plane.js';
import { MAX_NODES } from './layout.js';
import { findStrays, without } from './strays.js';

const RADIANS_PER_DEGREE = Math.PI / 180;
const EARTH_RADIUS_METRES = 6_371_000;

interface Projection {
  /** Metres east and north of the centre. */
  points: Point[];
  /** The most by which a distance between nodes is too long, as a share of it. Strays do not count. */
  stretch: number;
}

/**
 * The azimuthal equidistant projection of WGS 84 about the nodes' centre, which suits the poles and the date line too.
 * At an angle c from the centre it stretches distances by up to c / sin c. In `places`, x is the longitude.
 */
export function project(places: readonly Point[]): Projection {
  const step = Math.ceil(places.length / MAX_NODES);
  const sample = places.filter((_, place) => place % step === 0);
  const directions = directionsOf(sample);
  const strays = findStrays(directions);
  const centre = centreOf(directions.map((axis) => without(axis, strays)));
  const points = places.map(({ x, y }) => {
    const { s12: metres = 0, azi1: azimuth = 0 } = geodesic.Geodesic.WGS84.Inverse(centre.y, centre.x, y, x);
    const angle = azimuth * RADIANS_PER_DEGREE;
    return { x: toMicrometre(metres * Math.sin(angle)), y: toMicrometre(metres * Math.cos(angle)) };
  });
  const rest = without(
    points.filter((_, place) => place % step === 0),
    strays,
  );
  const reachMetres = rest.reduce((most, { x, y }) => Math.max(most, Math.hypot(x, y)), 0);
  const reach = Math.min(reachMetres / EARTH_RADIUS_METRES, 3);
  return { points, stretch: reach === 0 ? 0 : reach / Math.sin(reach) - 1 };
}

function toMicrometre(metres: number): number {
  return Math.round(metres * 1e6) / 1e6;
}

/** The places' unit vectors, as an array for each axis. */
function directionsOf(places: readonly Point[]): Float64Array[] {
  const axes = [0, 1, 2].map(() => new Float64Array(places.length));
  for (const [place, { x, y }] of places.entries()) {
    const [longitude, latitude] = [x * RADIANS_PER_DEGREE, y * RADIANS_PER_DEGREE];
    axes[0][place] = Math.cos(latitude) * Math.cos(longitude);
    axes[1][place] = Math.cos(latitude) * Math.sin(longitude);
    axes[2][place] = Math.sin(latitude);
  }
  return axes;
}

/** Where the mean of the directions points. */
function centreOf(directions: number[][]): Point {
  const [towardsGreenwich, towardsEast, towardsPole] = directions.map((axis) =>
    axis.reduce((sum, part) => sum + part, 0),
  );
  return {
    x: Math.atan2(towardsEast, towardsGreenwich) / RADIANS_PER_DEGREE,
    y: Math.atan2(towardsPole, Math.hypot(towardsGreenwich, towardsEast)) / RADIANS_PER_DEGREE,
  };
}
