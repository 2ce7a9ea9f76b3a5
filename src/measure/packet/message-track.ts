/** What is known of an undelivered message, as objects and as a list of numbers. */

import type { MessageId } from '../../truth/traffic/message-bytes.js';
import { PACKET_DROP_CAUSES, type PacketDropCause } from './result.js';

/** A node that a message has reached, and how it got there. */
export interface Stop {
  node: number;
  hops: number;
  previous: Stop | undefined;
  /** Whether the frame was for this node alone. */
  isAddressed: boolean;
  /** Whether the node has had the message before, and so may take this for a copy. */
  isReturn: boolean;
  /** The frame was not addressed, and a copy came later by more hops. Which of them the stack took cannot be seen. */
  hasLongerWay?: boolean;
}

/** Where and when a copy was seen, and what its fate is if no more news comes. */
export interface News {
  last: Stop;
  lastSlot: number;
  fate: PacketDropCause;
}

/** Its news is that of its farthest copy. */
export interface TrackedMessage extends MessageId, News {
  source: number;
  destination: number;
  bornSlot: number;
  stops: Map<number, Stop>;
  /** The last copy that a node gave up. */
  lastDrop: News | undefined;
  /** It reached its destination after its lifetime. No later news changes that. */
  isLate: boolean;
  /** It travels in fragments. */
  isSplit?: boolean;
  /** Of a message for everyone: the nodes that have delivered it, and which of them did so too late. */
  served?: Map<number, 'inTime' | 'late'>;
}

/** Whether the way to `last` has a hop between these two, in this direction. Turning back at a dead end has none twice. */
export function hasCrossed(last: Stop, from: number, to: number): boolean {
  for (let stop = last; stop.previous; stop = stop.previous)
    if (stop.node === to && stop.previous.node === from) return true;
  return false;
}

/** Stacks discard a copy, or wait for a missing fragment, without a word. Then the message ended where it was last given up. */
export function lastNewsOf(message: TrackedMessage): News {
  return (message.fate === 'unreported' && (message.last.isReturn || message.isSplit) && message.lastDrop) || message;
}

/** A stop is current until the message comes to its node again. Later stops may still lead back through it. */
const STOP_FLAG = { addressed: 1, returned: 2, longerWay: 4, current: 8 } as const;
const MESSAGE_FLAG = { late: 1, split: 2 } as const;

/** Stops are named by their place in the list, from 1, and each comes after the one that it leads back to. */
export function flatten(message: TrackedMessage): number[] {
  const { stream, sequence, source, destination, bornSlot, isLate, isSplit, stops, lastDrop, served } = message;
  const news = lastDrop ? [message, lastDrop] : [message];
  const places = new Map<Stop | undefined, number>().set(undefined, 0);
  const unplaced: Stop[] = [];
  const cells = [0];
  for (const end of [...stops.values(), ...news.map(({ last }) => last)]) {
    for (let stop: Stop | undefined = end; stop && !places.has(stop); stop = stop.previous) unplaced.push(stop);
    for (let stop = unplaced.pop(); stop; stop = unplaced.pop()) {
      const flags =
        (stop.isAddressed ? STOP_FLAG.addressed : 0) |
        (stop.isReturn ? STOP_FLAG.returned : 0) |
        (stop.hasLongerWay ? STOP_FLAG.longerWay : 0) |
        (stops.get(stop.node) === stop ? STOP_FLAG.current : 0);
      cells.push(stop.node, places.get(stop.previous) as number, flags);
      places.set(stop, ++cells[0]);
    }
  }
  const ownFlags = (isLate ? MESSAGE_FLAG.late : 0) | (isSplit ? MESSAGE_FLAG.split : 0);
  cells.push(stream, sequence, source, destination, bornSlot, ownFlags, served?.size ?? 0);
  for (const [node, timing] of served ?? []) cells.push(timing === 'late' ? -1 - node : node);
  for (const { last, lastSlot, fate } of news)
    cells.push(places.get(last) as number, lastSlot - bornSlot, PACKET_DROP_CAUSES.indexOf(fate));
  return cells;
}

export function unflatten(cells: readonly number[]): TrackedMessage {
  let at = 0;
  const next = (): number => cells[at++];
  const placed: (Stop | undefined)[] = [undefined];
  const stops = new Map<number, Stop>();
  for (let left = next(); left > 0; left--) {
    const [node, previous, flags] = [next(), placed[next()], next()];
    const stop: Stop = {
      node,
      hops: previous ? previous.hops + 1 : 0,
      previous,
      isAddressed: (flags & STOP_FLAG.addressed) > 0,
      isReturn: (flags & STOP_FLAG.returned) > 0,
    };
    if (flags & STOP_FLAG.longerWay) stop.hasLongerWay = true;
    if (flags & STOP_FLAG.current) stops.set(node, stop);
    placed.push(stop);
  }
  const [stream, sequence, source, destination, bornSlot, ownFlags] = [next(), next(), next(), next(), next(), next()];
  const served: TrackedMessage['served'] = new Map();
  for (let left = next(); left > 0; left--) {
    const cell = next();
    served.set(cell < 0 ? -1 - cell : cell, cell < 0 ? 'late' : 'inTime');
  }
  const nextNews = (): News => ({
    last: placed[next()] as Stop,
    lastSlot: bornSlot + next(),
    fate: PACKET_DROP_CAUSES[next()],
  });
  const news = nextNews();
  const lastDrop = at < cells.length ? nextNews() : undefined;
  return {
    stream,
    sequence,
    source,
    destination,
    bornSlot,
    stops,
    ...news,
    lastDrop,
    isLate: (ownFlags & MESSAGE_FLAG.late) > 0,
    ...((ownFlags & MESSAGE_FLAG.split) > 0 && { isSplit: true }),
    ...(served.size > 0 && { served }),
  };
}
