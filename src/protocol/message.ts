import { FRAME } from './frames.js';

/** The state of a message that has met a dead end; see node/ideal/forwarding/detour.ts. */
export interface Detour {
  /** How many detours the message has begun. */
  attempts: number;
  /** The detour ends at a node nearer than this to the destination. */
  entryDistance: number;
  hopsLeft: number;
  cameFrom: number;
}

export interface Message {
  /** The flow that made it or, without flows, its source's address. */
  stream: number;
  sequence: number;
  destination: number;
  /** The destination's home. */
  x: number;
  y: number;
  bornSlot: number;
  hops: number;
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
  cells[frame + FRAME.bornSlot] = message.bornSlot;
  cells[frame + FRAME.hops] = message.hops + 1;
  cells[frame + FRAME.detourAttempts] = detour?.attempts ?? 0;
  cells[frame + FRAME.detourEntryDistance] = detour?.entryDistance ?? 0;
  cells[frame + FRAME.detourHopsLeft] = detour?.hopsLeft ?? 0;
}

export function readMessage(cells: Float64Array, frame: number): Message {
  const detour: Detour = {
    attempts: cells[frame + FRAME.detourAttempts],
    entryDistance: cells[frame + FRAME.detourEntryDistance],
    hopsLeft: cells[frame + FRAME.detourHopsLeft],
    cameFrom: cells[frame + FRAME.sender],
  };
  return {
    stream: cells[frame + FRAME.stream] | 0,
    sequence: cells[frame + FRAME.sequence] | 0,
    destination: cells[frame + FRAME.destination] | 0,
    x: cells[frame + FRAME.destinationX],
    y: cells[frame + FRAME.destinationY],
    bornSlot: cells[frame + FRAME.bornSlot] | 0,
    hops: cells[frame + FRAME.hops] | 0,
    detour: detour.attempts > 0 ? detour : undefined,
  };
}
