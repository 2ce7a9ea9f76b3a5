/** How messages enter and leave a node. Each way in or out is reported, so that every message is accounted for. */

import type { Message } from '../../../contracts/batches/message.js';
import type { Handshake, Wake } from '../events.js';
import type { DropCause, NodeState } from '../state.js';

export function backlogOf(node: NodeState): number {
  return node.buffer.count + node.transfers.size;
}

/**
 * Drops what has outlived its lifetime; a saturated source then tops its buffer up. Messages in flight do not count,
 * or those left with seldom chosen relays would starve it.
 */
export function tendBuffer(node: NodeState, slot: number): void {
  const { application, platform } = node;
  const { isSaturated, sourceLimit, bufferLimit } = platform.settings;
  dropExpired(node, slot);
  if (!isSaturated || !application) return;
  while (node.buffer.count < sourceLimit && backlogOf(node) < bufferLimit) {
    const message = application.create(slot);
    platform.log.generated(node.address, message);
    node.buffer.add(message);
  }
}

export function generateMessage({ context: node, event: { slot } }: Wake<{ slot: number }>): void {
  const { application, platform } = node;
  tendBuffer(node, slot);
  while (application && application.dueSlot <= slot) {
    const message = application.create(slot);
    platform.log.generated(node.address, message);
    store(node, message, platform.settings.sourceLimit);
  }
}

export function acceptMessage({ context: node, event }: Wake<Handshake & { slot: number; message: Message }>): void {
  const { log, settings } = node.platform;
  log.received(node.address, event.message, event.peer);
  if (event.message.destination === node.address) return;
  dropExpired(node, event.slot);
  store(node, event.message, settings.bufferLimit);
}

export function acknowledge({ context: node, event }: Wake<Handshake>): void {
  node.platform.acks.push(node.address, event.peer, event.transfer);
}

export function releaseMessage({ context: node, event }: Wake<Handshake>): void {
  const transfer = node.transfers.get(event.peer);
  if (transfer?.startSlot !== event.transfer) return;
  node.transfers.delete(event.peer);
  node.platform.log.released(node.address, transfer.message);
  if (node.outcome) node.outcome.acknowledged = true;
}

/** Gives up one copy of a message that the node holds. */
export function dropMessage(node: NodeState, message: Message, cause: DropCause): void {
  const inFlight = [...node.transfers].find(([, transfer]) => transfer.message === message);
  if (inFlight) node.transfers.delete(inFlight[0]);
  else node.buffer.take(node.buffer.indexOf(message));
  node.platform.log.dropped(node.address, message, cause);
}

export function dropBornBefore(node: NodeState, slot: number, cause: DropCause): void {
  const dropped = node.buffer.bornSinceSlot < slot ? node.buffer.takeBornBefore(slot) : [];
  for (const [relay, { message }] of node.transfers) {
    if (message.bornSlot >= slot) continue;
    node.transfers.delete(relay);
    dropped.push(message);
  }
  for (const message of dropped) node.platform.log.dropped(node.address, message, cause);
}

/** What could only arrive with a delay above the lifetime. */
function dropExpired(node: NodeState, slot: number): void {
  const oldestSlot = slot + 1 - node.platform.settings.lifetimeSlots;
  if (oldestSlot > 0) dropBornBefore(node, oldestSlot, 'expired');
}

function store(node: NodeState, message: Message, limit: number): void {
  if (backlogOf(node) < limit) node.buffer.add(message);
  else node.platform.log.dropped(node.address, message, 'bufferFull');
}
