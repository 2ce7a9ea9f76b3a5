/** The undelivered messages as the run leaves them: counts of all, and a row for each of the first. */

import { messageKey } from '../../contracts/batches/message.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { MessageId } from '../../truth/traffic/message-bytes.js';
import type { PacketCollector } from './collector.js';
import { lastNewsOf, type TrackedMessage } from './message-track.js';
import type { Undelivered } from './result.js';

const MAX_LISTED = 10_000;
const MAX_NAMED_NODES = 10;

export type FateCounts = Partial<Record<Undelivered['fate'], number>>;

interface Ending extends MessageId, Pick<Undelivered, 'hops' | 'fate'> {
  source: number;
  destination: number;
  bornSlot: number;
  lastNode: number;
  lastSlot: number;
  /** Of a message for everyone: how many nodes did not have it in time, and the first of them. */
  missed?: { count: number; nodes: number[] };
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
    const isBroadcast = destination === EVERYONE;
    const late = [...(message.served?.values() ?? [])].filter((timing) => timing === 'late').length;
    const unserved = isBroadcast ? byNode.length - 1 - (message.served?.size ?? 0) : 1;
    for (const counts of [total, byFlow[stream]].filter(Boolean)) {
      counts[fate] = (counts[fate] ?? 0) + unserved;
      if (late > 0) counts.expired = (counts.expired ?? 0) + late;
    }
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
      fate: unserved > 0 ? fate : 'expired',
      ...(isBroadcast && { missed: { count: unserved + late, nodes: firstMissedBy(message, byNode.length) } }),
    });
    if (listed.length < 2 * MAX_LISTED) continue;
    listed = firstOf(listed);
    lastListedSlot = listed[MAX_LISTED - 1].bornSlot;
  }
  return { total, byFlow, lastSeen, listed: firstOf(listed) };
}

function firstMissedBy({ source, served }: TrackedMessage, nodeCount: number): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < nodeCount && nodes.length < MAX_NAMED_NODES; node++)
    if (node !== source && served?.get(node) !== 'inTime') nodes.push(node);
  return nodes;
}

function firstOf(endings: Ending[]): Ending[] {
  return endings.sort((a, b) => a.bornSlot - b.bornSlot || messageKey(a) - messageKey(b)).slice(0, MAX_LISTED);
}
