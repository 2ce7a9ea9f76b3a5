import { NEVER } from '../../../contracts/batches/frames.js';
import type { Wake } from '../events.js';
import { dropBornBefore } from './custody.js';
import { tossCoins } from './transmit.js';

export function boot({ context: node, event: { slot } }: Wake<{ slot: number }>): void {
  node.router.start(slot);
  if (node.router.routes) node.buffer.keepNotes();
  if (node.router.takesTime) node.slow = { current: undefined, pending: undefined, readySlot: slot, latencySlots: 0 };
  node.application?.skipTo(slot);
  tossCoins(node, slot);
}

export function forgetEverything({ context: node }: Wake): void {
  dropBornBefore(node, NEVER, 'crashed');
  node.router.stop();
  node.radio.reset();
  node.table.clear();
  node.slow = node.outcome = undefined;
  node.transmitSlot = node.thinkSlot = NEVER;
}
