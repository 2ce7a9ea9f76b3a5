/** Several sinks, of which any will do. */

import type { StackNode } from '../stack/stack.js';

type Sinks = Pick<StackNode, 'address' | 'sinks'>;

/** A two-byte address that no node has, for routes that lead to whichever sink is nearest. */
export const ANY_SINK = 0xfffe;

/** What to seek a route to: ANY_SINK for one of several sinks, and otherwise the destination itself. */
export function goalOf({ sinks }: Sinks, destination: number): number {
  return sinks.length > 1 && sinks.includes(destination) ? ANY_SINK : destination;
}

/** Whether a message for this destination or goal ends at `address`, which defaults to the node's own. */
export function endsAt(node: Sinks, destination: number, address = node.address): boolean {
  return goalOf(node, destination) === goalOf(node, address);
}
