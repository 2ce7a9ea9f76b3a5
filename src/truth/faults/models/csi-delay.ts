import { z } from 'zod';
import { inSeconds, orInSeconds, silent } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/** Every gain that a node gets is that of `slots` earlier. Positions stay current. */
export const csiDelay = defineFaultModel({
  type: 'csi-delay',
  parameters: {
    slots: orInSeconds(z.int().min(0).max(100_000_000).describe('How late each gain is')),
    seconds: inSeconds,
    silent,
  },
  hasZeroStrength: ({ slots }) => slots === 0,
  create: ({ slots, silent }, context) => ({
    retime(sighting) {
      if (!context.covers(sighting.observer)) return;
      sighting.sampleSlot -= slots;
      if (!silent) sighting.stampSlot -= slots;
    },
  }),
});
