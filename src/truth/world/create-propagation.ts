import type { PathLoss } from '../../math/radio.js';
import { createRadio, type PacketRadioSettings } from '../../radios/catalogue.js';
import { type LinkBudget, sensitivityRatio } from '../../radios/radio.js';
import type { Tuning } from '../../radios/tuning.js';
import { withAntennas } from './antennas.js';
import { MeasuredPropagation } from './measured-propagation.js';
import { ModelledPropagation, type Propagation } from './propagation.js';
import type { Site } from './site.js';
import type { World } from './world.js';

export interface PropagationPlan {
  site: Site;
  network: PathLoss;
  interference: 'exact' | 'aggregated';
  packet: {
    radio: PacketRadioSettings;
    linkBudget: LinkBudget;
    levels: { leastSignal: number };
    nodeRadios: { antennaGainDb: number }[];
  };
}

/** Frames are spread to `listeners` only. Any link's own power can be asked for. */
export function createPropagation(
  { site, network, interference, packet }: PropagationPlan,
  world: World,
  listeners: readonly number[],
): Propagation {
  const radio = createRadio(packet.radio, packet.linkBudget);
  const isListener = new Uint8Array(world.x.length);
  for (const node of listeners) isListener[node] = 1;
  const leastSignal = interference === 'exact' ? 0 : packet.levels.leastSignal;
  const reachOf = (tuning: Tuning): number => 1 / sensitivityRatio(radio, tuning);
  const paths = site.links
    ? new MeasuredPropagation(site.links, world.fading, radio, isListener)
    : new ModelledPropagation(world, network, listeners, leastSignal, reachOf);
  const gainsDb = packet.nodeRadios.map(({ antennaGainDb }) => antennaGainDb);
  return withAntennas(paths, gainsDb);
}

/** Of a frame sent with the run's own power, relative to ρ, with the nodes where the world has them. */
export function truePower(
  paths: Propagation,
  sender: number,
  listener: number,
  slot: number,
  { channel }: Tuning,
): number {
  const mean = paths.meanPower(sender, listener, channel);
  return mean > 0 ? mean * paths.gainAt(sender, listener, slot, channel) : 0;
}
