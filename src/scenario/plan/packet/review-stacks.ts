/** Keys and faults that cannot act on the built-in stacks. A user's own stack may use any of them. */

import { defaultZoneMetresOf } from '../../../radios/defaults.js';
import type { FaultSpec } from '../../../truth/faults/catalogue.js';
import type { Scenario } from '../../schema.js';
import { LOCATION_AGE_SECONDS } from '../../sections/knowledge.js';
import type { PacketPlan, PlannedStack } from './plan-packet.js';

const WITHOUT_POSITIONS = ['aodv', 'collect', 'flood'];
const WITHOUT_UNICASTS = ['flood'];

/** The names of the run's stacks, if all are among these. */
function onlyOf({ packet }: PacketPlan, names: string[]): string | undefined {
  const used = [...new Set(packet.stacks.map(({ reference }) => reference))];
  return used.every((name) => names.includes(name)) ? used.join(' or ') : undefined;
}

const controllingPower = ({ packet }: PacketPlan): PlannedStack[] =>
  packet.stacks.filter(({ code, options }) => code.kind === 'built-in' && options.powerMarginDb !== undefined);

export function powerControlWarnings(plan: PacketPlan): string[] {
  const stacks = controllingPower(plan);
  if (stacks.length === 0) return [];
  if (stacks.every(({ reference }) => WITHOUT_UNICASTS.includes(reference)))
    return [`the option powerMarginDb has no effect on ${stacks[0].reference}, which sends only broadcasts`];
  if (new Set(plan.packet.nodeRadios.map(({ tuning }) => tuning.txPowerDbm)).size === 1) return [];
  return [
    "the option powerMarginDb takes each neighbour to send at the node's own power, so where radio.groups gives one more, frames to it have that much less margin",
  ];
}

export function whyInertOnStacks({ type }: FaultSpec, plan: PacketPlan): string | undefined {
  const [broadcasting, unplaced] = [onlyOf(plan, WITHOUT_UNICASTS), onlyOf(plan, WITHOUT_POSITIONS)];
  if (type === 'ack-loss' && broadcasting) return `${broadcasting} sends only broadcasts, which nobody acknowledges`;
  if ((type === 'position-error' || type === 'position-freeze') && unplaced)
    return `no position is used by ${unplaced}`;
  return undefined;
}

/** A result's scenario has its defaults filled in, so a key at its default counts as left out. */
export function idleKeyWarnings({ routing, knowledge, channel, slotSeconds }: Scenario, plan: PacketPlan): string[] {
  const stacks = onlyOf(plan, WITHOUT_POSITIONS);
  if (!stacks) return [];
  const { radio, linkBudget } = plan.packet;
  const usualAgeSlots = Math.round(LOCATION_AGE_SECONDS / slotSeconds);
  const isSet = {
    'routing.zoneRadius':
      !channel.links &&
      routing.zoneRadius !== undefined &&
      routing.zoneRadius !== defaultZoneMetresOf(radio, linkBudget, channel, plan.site.equipment),
    'routing.zoneNodes': routing.zoneNodes !== undefined,
    'routing.thresholdDb': routing.thresholdDb !== undefined,
    'knowledge.assume': Object.keys(knowledge.assume ?? {}).length > 0,
    'knowledge.locationAgeSeconds': (knowledge.locationAgeSlots ?? usualAgeSlots) !== usualAgeSlots,
    'knowledge.expirySeconds': (knowledge.expirySlots ?? 'never') !== 'never' && controllingPower(plan).length === 0,
  };
  return Object.entries(isSet).flatMap(([key, isGiven]) =>
    isGiven
      ? `${key} has no effect: no position, agent or M_j is used by ${stacks}. Leave it out, or use routing.stack: geographic`
      : [],
  );
}
