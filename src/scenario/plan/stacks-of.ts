import type { PacketPlan, Plan } from './plan.js';

/** The ideal radio has none. */
export function stacksOf({ packet }: Plan): PacketPlan['packet']['stacks'] {
  return packet ? packet.stacks : [];
}
