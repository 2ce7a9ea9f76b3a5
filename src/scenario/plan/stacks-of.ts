import type { PacketPlan, Plan } from './plan.js';

/** The ideal radio has none. */
export function stacksOf({ packet }: Plan): PacketPlan['packet']['stacks'] {
  return packet ? packet.stacks : [];
}

/** The run's rate control, if its radio has one. */
export function rateControlsOf({ packet }: Plan): NonNullable<PacketPlan['packet']['rateControl']>[] {
  return packet?.rateControl ? [packet.rateControl] : [];
}
