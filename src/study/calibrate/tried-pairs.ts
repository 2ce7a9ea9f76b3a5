/** A pair that was never heard says something only if it was tried. */

import type { SurveyedLink } from '../../files/links/survey.js';

export type PairTest = (one: number, other: number) => boolean;

/** A survey is a star if so few of its nodes are an end of every link. */
const MOST_HUB_SHARE = 0.25;
const MAX_HUBS = 20;

/** A pair was tried if one of the two sent and the other listened. In a star, one of them must be a hub. */
export function triedPairsOf(links: SurveyedLink[]): PairTest {
  const senders = new Set(links.map(({ source }) => source));
  const listeners = new Set(links.map(({ destination }) => destination));
  const hubs = hubsOf(links, new Set([...senders, ...listeners]).size);
  return (one, other) =>
    ((senders.has(one) && listeners.has(other)) || (senders.has(other) && listeners.has(one))) &&
    (!hubs || hubs.has(one) !== hubs.has(other));
}

function hubsOf(links: SurveyedLink[], nodeCount: number): Set<number> | undefined {
  const hubs = new Set<number>();
  for (let left = links; left.length > 0; ) {
    if (hubs.size + 1 > Math.min(MAX_HUBS, MOST_HUB_SHARE * nodeCount)) return undefined;
    const counts = new Map<number, number>();
    for (const { source, destination } of left)
      for (const node of [source, destination]) counts.set(node, (counts.get(node) ?? 0) + 1);
    const [hub] = [...counts].reduce((best, next) => (next[1] > best[1] ? next : best));
    hubs.add(hub);
    left = left.filter(({ source, destination }) => source !== hub && destination !== hub);
  }
  return hubs;
}
