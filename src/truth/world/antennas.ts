import { fromDecibels } from '../../math/radio.js';
import type { Propagation } from './propagation.js';

/** The same paths, with each node's antenna gain at both ends. */
export function withAntennas(paths: Propagation, gainsDb: readonly number[]): Propagation {
  if (gainsDb.every((gainDb) => gainDb === 0)) return paths;
  const gains = Float64Array.from(gainsDb, fromDecibels);
  // A frame is spread as for the best antenna, so that no node that can receive it counts as far.
  const best = gains.reduce((most, gain) => Math.max(most, gain));
  const shares = gains.map((gain) => gain / best);
  const deliveryOf: Propagation['deliveryOf'] = (sender, listener, slot, channel) => {
    const measured = paths.deliveryOf?.(sender, listener, slot, channel);
    return measured && { ...measured, gain: gains[sender] * gains[listener] };
  };
  return {
    cellCount: paths.cellCount,
    cellOf: paths.cellOf,
    regionOf: paths.regionOf,
    farShareOf: shares,
    spread(sender, slot, footprint, power, tuning) {
      paths.spread(sender, slot, footprint, power * gains[sender] * best, tuning);
      const { listeners, powers, count } = footprint;
      for (let index = 0; index < count; index++) powers[index] *= shares[listeners[index]];
    },
    meanPower: (sender, listener, channel) =>
      gains[sender] * gains[listener] * paths.meanPower(sender, listener, channel),
    gainAt: paths.gainAt.bind(paths),
    meanGainAt: paths.meanGainAt.bind(paths),
    deliveryOf: paths.deliveryOf && deliveryOf,
  };
}
