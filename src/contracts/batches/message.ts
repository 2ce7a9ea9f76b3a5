import { FRAME } from './frames.js';

/** The state of a message that has met a dead end; see node/ideal/forwarding/detour.ts. */
export interface Detour {
  /** How many detours the message has begun. */
  attempts: number;
  /** The detour ends at a node nearer than this to the destination. */
  entryDistance: number;
  hopsLeft: number;
  cameFrom: number;
  /** Names the walk's first edge. To take it again is to have gone all the way round. */
  firstEdge: number;
  /** After a walk that led nowhere, the message waits until this slot. It stays with the node, and is never sent. */
  restUntilSlot?: number;
}

/** Where a node announced that it was. */
export interface Location {
  x: number;
  y: number;
  /** When it did; 0 in a run that does not follow motion. */
  locatedSlot: number;
}

/** See traffic/location-service.ts. */
export interface LocationService {
  readonly ageSlots: number;
  readonly followsMotion: boolean;
  locate(node: number, slot: number): Location;
}

/** Its location is its destination's. */
export interface Message extends Location {
  /** The flow that made it or, without flows, its source's address. */
  stream: number;
  sequence: number;
  destination: number;
  bornSlot: number;
  hops: number;
  /** The previous hop; NOBODY at the source. */
  from: number;
  detour: Detour | undefined;
}

export function messageKey({ stream, sequence }: Pick<Message, 'stream' | 'sequence'>): number {
  return stream * 2 ** 32 + sequence;
}

export function writeMessage(cells: Float64Array, frame: number, message: Message, detour: Detour | undefined): void {
  cells[frame + FRAME.stream] = message.stream;
  cells[frame + FRAME.sequence] = message.sequence;
  cells[frame + FRAME.destination] = message.destination;
  cells[frame + FRAME.destinationX] = message.x;
  cells[frame + FRAME.destinationY] = message.y;
  cells[frame + FRAME.locatedSlot] = message.locatedSlot;
  cells[frame + FRAME.bornSlot] = message.bornSlot;
  cells[frame + FRAME.hops] = message.hops + 1;
  cells[frame + FRAME.detourAttempts] = detour?.attempts ?? 0;
  cells[frame + FRAME.detourEntryDistance] = detour?.entryDistance ?? 0;
  cells[frame + FRAME.detourHopsLeft] = detour?.hopsLeft ?? 0;
  cells[frame + FRAME.detourFirstEdge] = detour?.firstEdge ?? 0;
}

export function readMessage(cells: Float64Array, frame: number): Message {
  const detour: Detour = {
    attempts: cells[frame + FRAME.detourAttempts],
    entryDistance: cells[frame + FRAME.detourEntryDistance],
    hopsLeft: cells[frame + FRAME.detourHopsLeft],
    cameFrom: cells[frame + FRAME.sender],
    firstEdge: cells[frame + FRAME.detourFirstEdge],
  };
  return {
    stream: cells[frame + FRAME.stream] | 0,
    sequence: cells[frame + FRAME.sequence] | 0,
    destination: cells[frame + FRAME.destination] | 0,
    x: cells[frame + FRAME.destinationX],
    y: cells[frame + FRAME.destinationY],
    locatedSlot: cells[frame + FRAME.locatedSlot] | 0,
    bornSlot: cells[frame + FRAME.bornSlot] | 0,
    hops: cells[frame + FRAME.hops] | 0,
    from: cells[frame + FRAME.sender] | 0,
    detour: detour.attempts > 0 ? detour : undefined,
  };
}
