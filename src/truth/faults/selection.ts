import type { Selection } from '../../files/input/values.js';
import { distanceBetween, type Point } from '../../math/plane.js';
import { type Key, subkey } from '../../math/random.js';

/**
 * 1 for each node that `nodes` and `fraction` pick. The fraction is met exactly, to the nearest node, and a larger
 * one holds the nodes of a smaller one.
 */
export function pickNodes({ nodes, fraction }: Selection, ids: readonly string[], key: Key): Uint8Array {
  const listed = nodes && new Set(nodes.map(String));
  let addresses = [...ids.keys()].filter((address) => listed?.has(ids[address]) ?? true);
  if (fraction !== undefined) {
    addresses.sort((a, b) => subkey(key, a) - subkey(key, b));
    addresses = addresses.slice(0, Math.round(fraction * addresses.length));
  }
  const isPicked = new Uint8Array(ids.length);
  for (const address of addresses) isPicked[address] = 1;
  return isPicked;
}

export function isInRegion(region: Selection['region'], point: Point, period: number): boolean {
  if (region === undefined) return true;
  if ('radius' in region) return distanceBetween(region, point, period) <= region.radius;
  return point.x >= region.xMin && point.x <= region.xMax && point.y >= region.yMin && point.y <= region.yMax;
}
