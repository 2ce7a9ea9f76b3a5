/** Layouts without fading, in which every figure can be worked out by hand. */

import { listed } from './scenarios.js';

export const STEADY = { 'channel.fading.model': 'none', 'traffic.model': 'none', warmupSlots: 0 };

/** Nodes 0 and 1, one length apart. */
export const pair = (overrides) =>
  listed(
    [
      [0, 0],
      [1, 0],
    ],
    { ...STEADY, 'routing.zoneRadius': 2, 'routing.agent': 'nn', 'mac.pTx': 0.5, ...overrides },
  );

export function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.get(keyOf(item))?.push(item) ?? groups.set(keyOf(item), [item]);
  return groups;
}

export const sumOf = (items, termOf = (item) => item) => items.reduce((sum, item) => sum + termOf(item), 0);
