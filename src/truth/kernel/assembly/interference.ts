/** The sum of all that a group of listeners hears. AssemblyScript. */

import { freshFading, shadowOf } from './gains';
import { logarithm, multiplyAdd, powerOfTwo, scramble } from './lanes';

const COLUMN_BYTES: usize = 32 * 4;
const SOURCE_BYTES: usize = 6 * 4;
const CLUSTER_BYTES: usize = 4 * 4;

/** From four listeners to the point stored at `point`, the shortest way round. */
function squaredDistances(x: v128, y: v128, point: usize, period: v128): v128 {
  const alongX = f32x4.abs(f32x4.sub(x, v128.load32_splat(point)));
  const alongY = f32x4.abs(f32x4.sub(y, v128.load32_splat(point, 4)));
  const dx = f32x4.pmin(alongX, f32x4.sub(period, alongX));
  const dy = f32x4.pmin(alongY, f32x4.sub(period, alongY));
  return f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
}

/** r^−α from r^−2. */
function pathGains(inverse: v128, alpha: f32): v128 {
  if (alpha === 4) return f32x4.mul(inverse, inverse);
  if (alpha === 3) return f32x4.mul(inverse, f32x4.sqrt(inverse));
  return powerOfTwo(f32x4.mul(logarithm(inverse), f32x4.splat(alpha * 0.5 * Mathf.LOG2E)));
}

/** Writes all four links and keeps those whose lane is set, since a branch on each would be mispredicted. */
function listLinks(link: usize, firstLink: i32, lanes: i32): usize {
  store<i32>(link, firstLink);
  store<i32>(link + 4 * (lanes & 1), firstLink + 1);
  store<i32>(link + 4 * popcnt(lanes & 3), firstLink + 2);
  store<i32>(link + 4 * popcnt(lanes & 7), firstLink + 3);
  return link + 4 * popcnt(lanes);
}

function sumField(
  listeners: usize,
  listenerCount: i32,
  sources: usize,
  sourceCount: i32,
  clusters: usize,
  clusterCount: i32,
  links: usize,
  alpha: f32,
  period: f32,
  trackedSquared: f32,
  direct: f32,
  scattered: f32,
  nepers: f32,
): i32 {
  const one = f32x4.splat(1);
  const periods = f32x4.splat(period);
  const trackedWithin = f32x4.splat(trackedSquared);
  const sourcesEnd = sources + SOURCE_BYTES * sourceCount;
  const clustersEnd = clusters + CLUSTER_BYTES * clusterCount;
  let link = links;
  for (let first = 0; first < listenerCount; first += 4) {
    const group = listeners + 4 * first;
    const x = v128.load(group);
    const y = v128.load(group, COLUMN_BYTES);
    const keys = v128.load(group, 2 * COLUMN_BYTES);
    const addresses = v128.load(group, 3 * COLUMN_BYTES);
    const liveLanes = (1 << min(4, listenerCount - first)) - 1;
    let power = f32x4.splat(0);
    for (let source = sources; source < sourcesEnd; source += SOURCE_BYTES) {
      const squared = squaredDistances(x, y, source, periods);
      const bits = scramble(i32x4.add(keys, v128.load32_splat(source, 8)));
      let gains = inline.always(freshFading(bits, direct, scattered));
      if (nepers !== 0) {
        const shadowKeys = i32x4.add(v128.load(group, 5 * COLUMN_BYTES), v128.load32_splat(source, 20));
        gains = f32x4.mul(gains, inline.always(shadowOf(shadowKeys, nepers)));
      }
      const tracked = v128.or(f32x4.le(squared, trackedWithin), i32x4.eq(addresses, v128.load32_splat(source, 12)));
      power = f32x4.add(
        power,
        v128.andnot(f32x4.mul(gains, inline.always(pathGains(f32x4.div(one, squared), alpha))), tracked),
      );
      link = inline.always(listLinks(link, (load<i32>(source, 16) << 5) | first, i32x4.bitmask(tracked) & liveLanes));
    }
    for (let cluster = clusters; cluster < clustersEnd; cluster += CLUSTER_BYTES) {
      const inverse = f32x4.div(one, squaredDistances(x, y, cluster, periods));
      const weight = f32x4.mul(v128.load32_splat(cluster, 8), multiplyAdd(inverse, v128.load32_splat(cluster, 12), 1));
      power = f32x4.add(power, f32x4.mul(weight, inline.always(pathGains(inverse, alpha))));
    }
    v128.store(group, power, 4 * COLUMN_BYTES);
  }
  return <i32>((link - links) >> 2);
}

/** Inlined with constants, the paper's channel gets a loop without the branches of the others. */
export function interfere(
  listeners: usize,
  listenerCount: i32,
  sources: usize,
  sourceCount: i32,
  clusters: usize,
  clusterCount: i32,
  links: usize,
  alpha: f32,
  period: f32,
  trackedSquared: f32,
  direct: f32,
  scattered: f32,
  nepers: f32,
): i32 {
  return direct === 0 && nepers === 0
    ? inline.always(
        sumField(
          listeners,
          listenerCount,
          sources,
          sourceCount,
          clusters,
          clusterCount,
          links,
          alpha,
          period,
          trackedSquared,
          0,
          1,
          0,
        ),
      )
    : sumField(
        listeners,
        listenerCount,
        sources,
        sourceCount,
        clusters,
        clusterCount,
        links,
        alpha,
        period,
        trackedSquared,
        direct,
        scattered,
        nepers,
      );
}
