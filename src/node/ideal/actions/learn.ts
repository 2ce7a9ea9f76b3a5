import { NOBODY, OUT_OF_ZONE, SIGHTING } from '../../../contracts/batches/frames.js';
import type { PositionFix, Wake } from '../events.js';

/** Takes in what happened during the sleep. When this is done makes no difference to what the node ends up knowing. */
export function readRadio({ context: node }: Wake): void {
  const { router, table, radio } = node;
  const { cells } = radio.queues;
  const end = radio.takeQueue();
  const learnsFromBeacons = node.platform.settings.knowledgeMode !== 'ideal';
  if (node.outcome) router.onOutcome(node.outcome);
  node.outcome = undefined;
  for (let sighting = radio.queueStart; sighting < end; sighting += SIGHTING.width) {
    if (cells[sighting + SIGHTING.subject] === NOBODY) {
      router.onEnergy(cells[sighting + SIGHTING.gain]);
      continue;
    }
    if (cells[sighting + SIGHTING.gain] === OUT_OF_ZONE) {
      table.forget(cells[sighting + SIGHTING.subject] | 0);
      continue;
    }
    if (learnsFromBeacons) table.learn(cells, sighting);
    if (router.hearsBeacons) router.onBeacon(cells, sighting);
  }
}

/** Brings M_j and the node's own position up to date for a decision. */
export function learn(wake: Wake<PositionFix>): void {
  const { context: node, event } = wake;
  const { knowledgeMode, expirySlots } = node.platform.settings;
  readRadio(wake);
  node.x = event.x;
  node.y = event.y;
  if (knowledgeMode === 'ideal') node.table.replace(event.revealed, event.revealedStart, event.revealedEnd);
  else node.table.forgetHeardBefore(event.slot - expirySlots, event.slot);
  if (knowledgeMode !== 'discovery') return;
  for (let sighting = event.revealedStart; sighting < event.revealedEnd; sighting += SIGHTING.width) {
    node.table.refreshSignal(event.revealed, sighting, node, node.platform.settings);
  }
}
