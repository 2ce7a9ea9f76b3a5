/** Nodes that pass on no other node's messages. */

import type { Place } from '../../../files/input/place.js';
import { counted, grouped } from '../../../files/output/counts.js';
import { wrapOffset } from '../../../math/plane.js';
import { heardLinksOf } from '../../../truth/world/link-schedule.js';
import type { Site } from '../../../truth/world/site.js';
import type { Scenario } from '../../schema.js';
import { membersOfGroup } from '../plan-agents.js';
import type { Journey } from '../plan-traffic.js';
import { nameOfJourney, type Reach, someOf } from '../split-network.js';

/** Every pair is looked at, and each set of ends has a search of its own. */
const LIMITS = { nodes: 2000, searches: 200 };

/** By address: whether it relays. A group wins over the site list. */
export function relaysOf(scenario: Scenario, site: Site, place: Place): boolean[] {
  const isRelay = site.ids.map((_, node) => site.equipment?.[node].relays ?? true);
  for (const [index, { relays }] of scenario.routing.groups.entries()) {
    if (relays !== undefined) for (const node of membersOfGroup(scenario, index, site, place)) isRelay[node] = relays;
  }
  return isRelay;
}

/** Flows that have a path, but only through nodes that do not relay. `reach` is left out for measured links. */
export function relayWarning(
  site: Site,
  isRelay: boolean[],
  journeys: readonly Journey[],
  reach?: Reach,
): string | undefined {
  if (!isRelay.includes(false) || journeys.length === 0 || site.ids.length > LIMITS.nodes) return undefined;
  const sendersTo = sendersIn(site, reach);
  const reachersOf = (ends: readonly number[], passes: (node: number) => boolean): Set<number> => {
    const found = new Set(ends);
    for (const node of found)
      if (passes(node) || ends.includes(node)) for (const sender of sendersTo[node]) found.add(sender);
    return found;
  };
  const blockedOf = new Map<string, Set<number>>();
  const cut = journeys.filter(({ source, ends }) => {
    const name = String(ends);
    if (!blockedOf.has(name) && blockedOf.size < LIMITS.searches) {
      const blocked = reachersOf(ends, () => true);
      for (const node of reachersOf(ends, (one) => isRelay[one])) blocked.delete(node);
      blockedOf.set(name, blocked);
    }
    return blockedOf.get(name)?.has(source);
  });
  if (cut.length === 0) return undefined;
  const named = someOf(cut.map((journey) => nameOfJourney(journey, site.ids)));
  return `${grouped(cut.length)} of ${counted(journeys.length, 'flow')} can only go through nodes that do not relay${reach?.blur ? `, unless ${reach.blur} lifts a link` : ''}: ${named}. Let one of those relay, or add a repeater`;
}

function sendersIn({ ids, x, y, period, links }: Site, reach: Reach | undefined): number[][] {
  const sendersTo = ids.map((): number[] => []);
  if (links) for (const [sender, listener] of heardLinksOf(links)) sendersTo[listener].push(sender);
  if (!reach) return sendersTo;
  const isLink = (one: number, other: number): boolean =>
    Math.hypot(wrapOffset(x[one] - x[other], period), wrapOffset(y[one] - y[other], period)) <=
    (reach.byPair?.rangeOf(one, other) ?? reach.range);
  return ids.map((_, listener) => [...ids.keys()].filter((sender) => isLink(sender, listener)));
}
