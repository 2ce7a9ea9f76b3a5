/** A result counts a message for everyone once for each node that it missed, and lists it once. */

import type { PacketRunResult } from '../result.js';

/** Of the messages that the result counts as undelivered, those that its list leaves out. */
export function unlistedCountOf({ messages, undelivered }: PacketRunResult): number {
  return undelivered.reduce((left, { missed }) => left - (missed?.count ?? 1), messages.generated - messages.delivered);
}
