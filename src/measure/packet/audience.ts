/** The names of destinations that are no single node. */

import { EVERYONE } from '../../radios/frames/framing.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';

export const AUDIENCES = ['everyone', 'any sink'] as const;
export type AudienceName = (typeof AUDIENCES)[number];

export function audienceOf({ sinks }: PacketPlan, destination: number): AudienceName | undefined {
  if (destination === EVERYONE) return 'everyone';
  return sinks.length > 1 && sinks.includes(destination) ? 'any sink' : undefined;
}

export function nameOfDestination(plan: PacketPlan, destination: number): string {
  return audienceOf(plan, destination) ?? plan.site.ids[destination];
}
