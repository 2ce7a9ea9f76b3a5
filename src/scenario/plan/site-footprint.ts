/** The ground that sets a layout's scale: its area, and so its density, its zone, ADORP and eeR. */

import { excerpt } from '../../files/input/lines.js';
import { type Footprint, footprintOf } from '../../files/layouts/footprint.js';
import type { Layout, Movement } from '../../files/layouts/layout.js';
import { setting } from '../../files/layouts/option-names.js';
import { moves, positionsAt } from '../../files/layouts/position-at.js';
import { findStrays, without } from '../../files/layouts/strays.js';
import { counted } from '../../files/output/counts.js';

type Positions = Pick<Layout, 'x' | 'y'>;

export interface SiteFootprint extends Footprint {
  /** The nodes that have no part in it. */
  strays: number[];
  /** Whether it is the ground of a whole trace, not that of its first moment. */
  isCovered: boolean;
}

const NAMED_STRAYS = 5;
/** The share of nodes that must wait on another's point for a trace's start to say nothing of its ground. */
const WAITING_SHARE = 0.25;
/** Or how many times most of its nodes must spread out. */
const SPREAD = 100;
const MOMENTS = 16;
/** Keeps the search for a trace's widest moment, and for its outline, to a fraction of a second. */
const SAMPLED_POSITIONS = 100_000;

/** `movement` is the trace that the run follows, if any. */
export function siteFootprint(start: Positions, movement?: Movement): SiteFootprint {
  const strays = findStrays([start.x, start.y]);
  const footprint = footprintOf(withoutStrays(start, strays));
  const covered = movement && coveredFootprint(start, footprint, movement);
  return covered ? { ...covered, strays: [], isCovered: true } : { ...footprint, strays, isCovered: false };
}

export function withoutStrays({ x, y }: Positions, strays: readonly number[]): Positions {
  if (strays.length === 0) return { x, y };
  return { x: Float64Array.from(without(x, strays)), y: Float64Array.from(without(y, strays)) };
}

/** For vehicles that wait where they enter: the hull of all paths, grown by the margin of their busiest moment. */
function coveredFootprint(start: Positions, startFootprint: Footprint, movement: Movement): Footprint | undefined {
  const { tracks, durationSeconds } = movement;
  const movers = [...tracks.keys()].filter((node) => moves(tracks[node]));
  const waiting = movers.length - new Set(movers.map((node) => `${start.x[node]},${start.y[node]}`)).size;
  const isQueue = waiting >= WAITING_SHARE * tracks.length;
  if (!isQueue && 2 * movers.length <= tracks.length) return undefined;

  const length = Math.max(1, Math.min(MOMENTS, Math.floor(SAMPLED_POSITIONS / tracks.length)));
  // Two queues far apart span a wide ground too, so the moment with the most nodes under way comes first.
  const [widest] = Array.from({ length }, (_, moment) => {
    const positions = positionsAt(movement, ((moment + 0.5) / length) * durationSeconds);
    return footprintOf(withoutStrays(positions, findStrays([positions.x, positions.y])));
  }).sort((one, other) => other.distinctPoints - one.distinctPoints || other.area - one.area);
  if (widest.margin === 0 || (!isQueue && widest.area <= SPREAD * startFootprint.area)) return undefined;

  const step = Math.ceil(tracks.reduce((count, { x }) => count + x.length, 0) / SAMPLED_POSITIONS);
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    Float64Array.from(
      tracks.flatMap((track) => [...track[axis].filter((_, at) => at % step === 0), track[axis].at(-1) ?? 0]),
    ),
  );
  return { ...footprintOf({ x, y }, widest.margin), closestDistance: startFootprint.closestDistance };
}

/** What a user should know of a ground that is not simply that of all nodes at the start. */
export function footprintWarning(
  { ids, x, y, format }: Layout,
  { strays, isCovered, area }: SiteFootprint,
): string | undefined {
  const accept = `--set topology.area=${Number(area.toPrecision(3))}`;
  if (isCovered) {
    return `the nodes wait close together until they set off, so the area, density and zone go by the ground that they go on to cover. Accept with ${accept}, or give another area.`;
  }
  if (strays.length === 0) return undefined;
  const [middleX, middleY] = [x, y].map((axis) => axis.toSorted()[axis.length >> 1]);
  const named = strays.slice(0, NAMED_STRAYS).map((node) => {
    const distance = Math.hypot(x[node] - middleX, y[node] - middleY);
    const [scale, unit] = format === 'listed' ? [1, ''] : distance < 1000 ? [1, ' m'] : [1000, ' km'];
    return `${excerpt(ids[node])} (${Number((distance / scale).toPrecision(3))}${unit} away)`;
  });
  const more = strays.length > named.length ? ` and ${strays.length - named.length} more` : '';
  const cure =
    format === 'listed'
      ? `accept with ${accept}`
      : `accept with ${setting({ strays: 'keep' })}, or use "skip" to leave strays out`;
  const lie = strays.length === 1 ? 'lies' : 'lie';
  return `${counted(strays.length, 'node')} ${lie} far from all the others: ${named.join(', ')}${more}. The area, density and zone go by the rest. Correct the coordinates, or ${cure}.`;
}
