import type { Span } from '../../reading/span.js';
import type { Track } from '../layout.js';
import { TrackBuilder } from '../track-builder.js';

type Vector = [x: number, y: number, z: number];

/** A command is five numbers in one flat list, a fraction of the memory that objects would take. */
const [SECONDS, TARGET, SPEED, STRIDE] = [0, 1, 4, 5];
/** A coordinate that a command leaves as it is. */
const KEEP = Number.NaN;
const JUMP = Number.POSITIVE_INFINITY;

/** The commands that an ns-2 file gives one node, in any order. */
export class NodeScript {
  /** The greatest speed of any setdest, if there is one. */
  topSpeed: number | undefined;
  private readonly start: Vector = [0, 0, 0];
  private readonly commands: number[] = [];

  constructor(
    readonly id: string,
    readonly line: number,
  ) {}

  /** With no time, sets the start position. With one, jumps along that axis and ends any move. */
  set(seconds: number | undefined, axis: number, value: number): void {
    if (seconds === undefined) this.start[axis] = value;
    else this.commands.push(seconds, ...[KEEP, KEEP, KEEP].with(axis, value), JUMP);
  }

  /** Replaces any running move, from the point reached. Speed 0 stops the node there. */
  setDestination(seconds: number, x: number, y: number, z: number | undefined, speed: number): void {
    this.commands.push(seconds, x, y, z ?? KEEP, speed);
    this.topSpeed = Math.max(this.topSpeed ?? 0, speed);
  }

  /** Runs the commands in order of time, and in file order at equal times. */
  play(heights: Span): Track {
    const { commands } = this;
    const offsets = Array.from({ length: commands.length / STRIDE }, (_, command) => command * STRIDE);
    offsets.sort((one, other) => commands[one + SECONDS] - commands[other + SECONDS]);
    const track = new TrackBuilder();
    let position = this.start;
    const reach = (seconds: number, point: Vector): void => {
      position = point;
      track.add(seconds, point[0], point[1]);
      heights.add(point[2]);
    };

    reach(0, position);
    for (const [turn, offset] of offsets.entries()) {
      const [seconds, speed] = [commands[offset + SECONDS], commands[offset + SPEED]];
      const target = position.map((kept, axis) => {
        const value = commands[offset + TARGET + axis];
        return Number.isNaN(value) ? kept : value;
      }) as Vector;
      reach(seconds, position);
      const metres = Math.hypot(target[0] - position[0], target[1] - position[1], target[2] - position[2]);
      const arrival = seconds + metres / speed;
      if (!Number.isFinite(arrival)) continue;
      const interruption = turn + 1 < offsets.length ? commands[offsets[turn + 1] + SECONDS] : arrival;
      if (arrival <= interruption) reach(arrival, target);
      else reach(interruption, between(position, target, (interruption - seconds) / (arrival - seconds)));
    }
    return track.finish();
  }
}

function between(from: Vector, to: Vector, share: number): Vector {
  return from.map((start, axis) => start + share * (to[axis] - start)) as Vector;
}
