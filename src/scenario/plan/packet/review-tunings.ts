/** What `radio.groups` does to the links between nodes, before any stack retunes. */

import { excerpt } from '../../../files/input/lines.js';
import { counted, grouped } from '../../../files/output/counts.js';
import { toDecibels } from '../../../math/radio.js';
import { type PacketRadio, sensitivityRatio } from '../../../radios/radio.js';
import { type Band, isSameBand } from '../../../radios/tuning.js';
import type { Site } from '../../../truth/world/site.js';
import type { Journey } from '../plan-traffic.js';
import { someOf } from '../split-network.js';
import type { NodeRadio } from './radio-groups.js';

/** How much the weaker direction of a link has over the run's link budget. Minus infinity between two bands. */
export function linkGainDb(radio: PacketRadio, one: NodeRadio, other: NodeRadio): number {
  if (!isSameBand(one.tuning, other.tuning)) return Number.NEGATIVE_INFINITY;
  const powerDb = Math.min(one.tuning.txPowerDbm, other.tuning.txPowerDbm) - radio.tuning.txPowerDbm;
  return powerDb + one.antennaGainDb + other.antennaGainDb - toDecibels(sensitivityRatio(radio, one.tuning));
}

const nameOf = ({ channel, spreadingFactor }: Band): string =>
  `channel ${channel}${spreadingFactor === undefined ? '' : ` at SF ${spreadingFactor}`}`;

/** Nothing where flows are listed and each stays within one band, for then the bands are separate networks. */
export function bandWarning(
  { ids }: Site,
  radios: readonly NodeRadio[],
  flows: readonly Journey[],
): string | undefined {
  const bands = new Map<string, string[]>();
  for (const [node, { tuning }] of radios.entries()) {
    const members = bands.get(nameOf(tuning)) ?? [];
    members.push(excerpt(ids[node]));
    bands.set(nameOf(tuning), members);
  }
  const cut = flows.filter(
    ({ source, ends }) => !ends.some((end) => isSameBand(radios[source].tuning, radios[end].tuning)),
  );
  if (bands.size === 1 || (flows.length > 0 && cut.length === 0)) return undefined;
  const listed = [...bands].map(([name, members]) => `${name} (${someOf(members)})`);
  const loss = cut.length > 0 ? `, which cuts ${grouped(cut.length)} of ${counted(flows.length, 'flow')}` : '';
  return `radio.groups puts nodes on ${someOf(listed)}. Unless their stack retunes, nodes of different tunings never hear each other${loss}`;
}
