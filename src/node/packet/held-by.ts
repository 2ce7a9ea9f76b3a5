import type { PacketNode } from './state.js';

/** The bytes that wait in a node: in its MAC, and where its stack says. */
export function heldBy({ queue, rawFrame, stack }: PacketNode): Uint8Array[] {
  return [...queue.map(({ payload }) => payload), ...(rawFrame ? [rawFrame.bytes] : []), ...stack.held()];
}

/** A stack's messages include the one that it has lent to the MAC. One that lists none is judged by the MAC's queue. */
export function backlogOf({ queue, stack }: PacketNode): number {
  return Math.max(queue.length, stack.held().length);
}
