/** Nodes that pass on no other node's messages. */

import type { Place } from '../../../files/input/place.js';
import type { Site } from '../../../truth/world/site.js';
import type { Scenario } from '../../schema.js';
import { membersOfGroup } from '../plan-agents.js';

/** By address: whether it relays. */
export function relaysOf(scenario: Scenario, site: Site, place: Place): boolean[] {
  const isRelay = site.ids.map(() => true);
  for (const [index, { relays }] of scenario.routing.groups.entries()) {
    if (relays !== undefined) for (const node of membersOfGroup(scenario, index, site, place)) isRelay[node] = relays;
  }
  return isRelay;
}
