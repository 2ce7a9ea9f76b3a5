/** The undelivered messages as the run leaves them: counts of all, and a row for each of the first. */

import { messageKey } from '../../contracts/batches/message.js';
import type { MessageId } from '../../truth/traffic/message-bytes.js';
import type { PacketCollector } from './collector.js';
import { lastNewsOf } from './message-track.js';
import type { Undelivered } from './result.js';

const MAX_LISTED = 10_000;

export type FateCounts = Partial<Record<Undelivered['fate'], number>>;

interface Ending extends MessageId, Pick<Undelivered, 'hops' | 'fate'> {
  source: number;
  destination: number;
  bornSlot: number;
  lastNode: number;
  lastSlot: number;
}

export interface Endings {
  total: FateCounts;
  byFlow: FateCounts[];
  /** By node: how many were last seen at it. */
  lastSeen: number[];
  /** In the order in which they were made. */
  listed: Ending[];
}

/** `held` has the keys of the messages that are known to be in some node. One that is past its lifetime has expired there. */
export function endingsOf(collector: PacketCollector, held: ReadonlySet<number>): Endings {
  const { tracker, flows, byNode, slotsDone } = collector;
  const total: FateCounts = {};
  const byFlow = flows.map((): FateCounts => ({}));
  const lastSeen = byNode.map(() => 0);
  let listed: Ending[] = [];
  let lastListedSlot = Number.POSITIVE_INFINITY;
  for (const message of tracker.undelivered()) {
    const { stream, sequence, source, destination, bornSlot } = message;
    const isHeld = !message.isLate && held.has(messageKey(message));
    const { last, lastSlot, fate: cause } = isHeld ? message : lastNewsOf(message);
    const fate = !isHeld ? cause : slotsDone - bornSlot > tracker.lifetimeSlots ? 'expired' : 'inNetwork';
    for (const counts of [total, byFlow[stream]]) if (counts) counts[fate] = (counts[fate] ?? 0) + 1;
    lastSeen[last.node]++;
    if (bornSlot > lastListedSlot) continue;
    listed.push({
      stream,
      sequence,
      source,
      destination,
      bornSlot,
      lastNode: last.node,
      lastSlot,
      hops: last.hops,
      fate,
    });
    if (listed.length < 2 * MAX_LISTED) continue;
    listed = firstOf(listed);
    lastListedSlot = listed[MAX_LISTED - 1].bornSlot;
  }
  return { total, byFlow, lastSeen, listed: firstOf(listed) };
}

function firstOf(endings: Ending[]): Ending[] {
  return endings.sort((a, b) => a.bornSlot - b.bornSlot || messageKey(a) - messageKey(b)).slice(0, MAX_LISTED);
}
