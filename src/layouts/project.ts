import geodesic from 'geographiclib-geodesic';
import type { Point } from '../math/plane.js';

const RADIANS_PER_DEGREE = Math.PI / 180;
const EARTH_RADIUS_METRES = 6_371_000;

export interface Projection {
  /** Metres east and north of the centre. */
  points: Point[];
  /** The most by which a distance between nodes is too long, as a share of it. */
  stretch: number;
}

/**
 * The azimuthal equidistant projection of WGS 84 about the nodes' centre, which suits the poles and the date line too.
 * At an angle c from the centre it stretches distances by up to c / sin c. In `places`, x is the longitude.
 */
export function project(places: readonly Point[]): Projection {
  const centre = centreOf(places);
  let reachMetres = 0;
  const points = places.map(({ x, y }) => {
    const { s12: metres = 0, azi1: azimuth = 0 } = geodesic.Geodesic.WGS84.Inverse(centre.y, centre.x, y, x);
    reachMetres = Math.max(reachMetres, metres);
    const angle = azimuth * RADIANS_PER_DEGREE;
    return { x: toMicrometre(metres * Math.sin(angle)), y: toMicrometre(metres * Math.cos(angle)) };
  });
  const reach = Math.min(reachMetres / EARTH_RADIUS_METRES, 3);
  return { points, stretch: reach === 0 ? 0 : reach / Math.sin(reach) - 1 };
}

function toMicrometre(metres: number): number {
  return Math.round(metres * 1e6) / 1e6;
}

/** The direction of the mean of the places' unit vectors. */
function centreOf(places: readonly Point[]): Point {
  let [towardsGreenwich, towardsEast, towardsPole] = [0, 0, 0];
  for (const { x, y } of places) {
    const [longitude, latitude] = [x * RADIANS_PER_DEGREE, y * RADIANS_PER_DEGREE];
    towardsGreenwich += Math.cos(latitude) * Math.cos(longitude);
    towardsEast += Math.cos(latitude) * Math.sin(longitude);
    towardsPole += Math.sin(latitude);
  }
  return {
    x: Math.atan2(towardsEast, towardsGreenwich) / RADIANS_PER_DEGREE,
    y: Math.atan2(towardsPole, Math.hypot(towardsGreenwich, towardsEast)) / RADIANS_PER_DEGREE,
  };
}
