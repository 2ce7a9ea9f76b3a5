import { errorAt } from '../reading/source.js';
import type { Movement, Track } from './layout.js';
import { positionAt } from './position-at.js';
import type { Entry, LayoutSource } from './reading.js';

/** The waypoints or commands of one trace. */
export const MAX_WAYPOINTS = 10_000_000;

export class TrackBuilder {
  private readonly timesSeconds: number[] = [];
  private readonly x: number[] = [];
  private readonly y: number[] = [];

  /** A repeat of the last waypoint adds nothing. */
  add(seconds: number, x: number, y: number): void {
    const last = this.x.length - 1;
    if (last >= 0 && this.timesSeconds[last] === seconds && this.x[last] === x && this.y[last] === y) return;
    this.timesSeconds.push(seconds);
    this.x.push(x);
    this.y.push(y);
  }

  /** Stays at the last waypoint until `seconds`, and is at the new point from then. */
  jump(seconds: number, x: number, y: number): void {
    const last = this.x.length - 1;
    if (last >= 0) this.add(seconds, this.x[last], this.y[last]);
    this.add(seconds, x, y);
  }

  finish(): Track {
    return {
      timesSeconds: new Float64Array(this.timesSeconds),
      x: new Float64Array(this.x),
      y: new Float64Array(this.y),
    };
  }
}

export function checkWaypointCount(source: LayoutSource, count: number): void {
  if (count > MAX_WAYPOINTS)
    throw errorAt(source, undefined, `more than ${MAX_WAYPOINTS} waypoints, which is the limit`);
}

/** Movement that lasts until its last waypoint. */
export function movementOf(tracks: Track[], loops: boolean): Movement {
  const durationSeconds = tracks.reduce((latest, { timesSeconds }) => Math.max(latest, timesSeconds.at(-1) ?? 0), 0);
  return { tracks, durationSeconds, loops };
}

/** The nodes of a trace, where they stand at time 0. */
export function startingEntries(movement: Movement, nodes: { id?: string; line: number | undefined }[]): Entry[] {
  return nodes.map(({ id, line }, node) => {
    const entry = { id, x: 0, y: 0, line: () => line };
    positionAt(movement, node, 0, entry);
    return entry;
  });
}
