import type { Location } from '../../../contracts/batches/message.js';
import { ENTRY, type NeighbourTable } from '../neighbour-table.js';
import type { NodeState } from '../state.js';

/**
 * Keeps the node's messages aimed at destinations that move. A message takes the position in a newer beacon of its
 * destination; and once its position is twice as old as the location service's answers, the node asks again.
 */
export function followDestinations(node: NodeState, slot: number): void {
  const { buffer, transfers } = node;
  if (!node.platform.locations.followsMotion) return;
  for (const { message } of transfers.values())
    Object.assign(message, newsOf(node, message.destination, message.locatedSlot, slot));
  for (let index = 0; index < buffer.count; index++) {
    const news = newsOf(node, buffer.destinationAt(index), buffer.locatedSlotAt(index), slot);
    if (news) buffer.relocate(index, news);
  }
}

function newsOf(
  { table, platform }: NodeState,
  destination: number,
  locatedSlot: number,
  slot: number,
): Location | undefined {
  const { locations } = platform;
  const entry = entryOf(table, destination);
  let news: Location | undefined;
  if (entry !== undefined && table.words[entry + ENTRY.heardSlot] > locatedSlot) {
    const { words, doubles } = table;
    locatedSlot = words[entry + ENTRY.heardSlot];
    news = { x: doubles[(entry + ENTRY.x) >> 1], y: doubles[(entry + ENTRY.y) >> 1], locatedSlot };
  }
  if (slot - locatedSlot <= 2 * locations.ageSlots) return news;
  const answer = locations.locate(destination, slot);
  return answer.locatedSlot > locatedSlot ? answer : news;
}

function entryOf({ words, end }: NeighbourTable, address: number): number | undefined {
  let [low, high] = [0, end / ENTRY.width];
  while (low < high) {
    const middle = (low + high) >> 1;
    const found = words[middle * ENTRY.width + ENTRY.address];
    if (found === address) return middle * ENTRY.width;
    if (found < address) low = middle + 1;
    else high = middle;
  }
  return undefined;
}
