import type { StackNode } from '../stack/stack.js';

/** A random pause that doubles with each failure, up to 64 to 128 airtimes, to part senders that cannot hear each other. */
export function retryPauseUs(node: StackNode, failures: number, payloadBytes: number): number {
  return (1 + node.random()) * 2 ** Math.min(failures + 1, 6) * node.radio.airtimeUs(payloadBytes);
}
