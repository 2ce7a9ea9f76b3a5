import type { PacketNode } from './state.js';

/** The bytes that wait in a node: in its MAC, and where its stack says. */
export function heldBy({ queue, rawFrame, stack }: PacketNode): Uint8Array[] {
  return [...queue.map(({ payload }) => payload), ...(rawFrame ? [rawFrame.bytes] : []), ...stack.held()];
}
