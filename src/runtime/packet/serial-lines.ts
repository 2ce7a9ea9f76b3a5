import { SerialLine } from '../../node/packet/serial-line.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { bytesOf, slotOf } from '../../scenario/sections/serial.js';

/** Gives each node its line. Those that have no input of their own share one script. */
export function serialLinesFor(
  { scenario, site }: PacketPlan,
  joined: readonly number[],
): (address: number) => SerialLine {
  const script = (scenario.serial ?? [])
    .map((entry) => ({ id: entry.node?.toString(), slot: slotOf(entry, scenario.slotSeconds), bytes: bytesOf(entry) }))
    .sort((a, b) => a.slot - b.slot);
  const named = new Set(script.map(({ id }) => id));
  const common = script.filter(({ id }) => id === undefined);
  return (address) => {
    const own = site.ids[address];
    return new SerialLine(
      named.has(own) ? script.filter(({ id = own }) => id === own) : common,
      joined.includes(address),
    );
  };
}
