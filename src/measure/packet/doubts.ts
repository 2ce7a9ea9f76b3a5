import type { PacketPlan } from '../../plan/plan.js';
import type { Deliveries } from '../result.js';
import type { PacketCollector } from './collector.js';
import type { PacketCensus } from './tallies.js';

/** Warnings that only the finished run can give. */
export function packetDoubtsAbout(
  { site, scenario, packet }: PacketPlan,
  { tracker, deliveredUnseen }: PacketCollector,
  { drops }: Deliveries,
  censuses: PacketCensus[],
): string[] {
  const doubts: string[] = [];
  if (tracker.firstBadDelivery) {
    const { node, slot } = tracker.firstBadDelivery;
    const kinds = (['corrupt', 'forged', 'misplaced'] as const).filter((kind) => tracker.badDeliveries[kind] > 0);
    doubts.push(
      `the stack delivered ${kinds.join(' and ')} bytes, first on node ${site.ids[node]} at ${(slot * scenario.slotSeconds).toFixed(6)} s; they are not counted. Deliver a message's own bytes, whole, at its destination`,
    );
  }
  if (drops.unreported) {
    doubts.push(
      'some messages went into a stack, which said no more of them: they count as dropped (unreported), though it may still hold them. A stack can say which, with drop and held',
    );
  }
  if (deliveredUnseen > 0) {
    doubts.push(
      'some messages arrived that no frame was seen to carry, as when a stack encrypts or splits them: hops and routes leave them out, and their frames count as control overhead',
    );
  }
  const read = new Set(censuses.flatMap(({ readOptions }) => readOptions));
  // A built-in stack is often compared with one that does take the options.
  const ownStacks = packet.stacks.filter(({ code }) => code.kind !== 'built-in');
  for (const key of new Set(ownStacks.flatMap(({ options }) => Object.keys(options))))
    if (!read.has(key)) doubts.push(`no stack read the option ${key}: is it misspelt?`);
  return doubts;
}
