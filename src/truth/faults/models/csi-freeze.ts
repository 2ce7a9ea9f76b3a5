import { silent } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/** Gains stop changing. With beacons a node keeps the estimates it had; with ideal knowledge, the gains at `from`. */
export const csiFreeze = defineFaultModel({
  type: 'csi-freeze',
  parameters: { silent },
  isLatched: true,
  create: ({ silent }, context) => ({
    retime(sighting) {
      if (!context.covers(sighting.observer)) return;
      if (sighting.isOverheard) {
        sighting.hasGain = false;
        if (!silent) sighting.stampSlot = Number.NaN;
      } else {
        sighting.sampleSlot -= context.slot - context.from;
        if (!silent) sighting.stampSlot -= context.slot - context.from;
      }
    },
  }),
});
