import { z } from 'zod';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { defineFaultModel } from '../fault.js';

/** Gains are rounded to the nearest multiple of `stepDb`, as by a coarse signal-strength register. */
export const csiQuantize = defineFaultModel({
  type: 'csi-quantize',
  parameters: { stepDb: z.number().min(0).max(100).describe('The distance between two levels') },
  hasZeroStrength: ({ stepDb }) => stepDb === 0,
  create: ({ stepDb }, context) => ({
    distort(sighting) {
      if (!context.covers(sighting.observer)) return;
      sighting.gain = fromDecibels(stepDb * Math.round(toDecibels(sighting.gain) / stepDb));
    },
  }),
});
