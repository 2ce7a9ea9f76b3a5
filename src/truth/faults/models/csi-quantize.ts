import { z } from 'zod';
import { fromDecibels, toDecibels } from '../../../math/radio.js';
import { defineFaultModel } from '../fault.js';

/** The measured power is rounded to a multiple of `stepDb` below ρ, as by a coarse signal-strength register. */
export const csiQuantize = defineFaultModel({
  type: 'csi-quantize',
  parameters: { stepDb: z.number().min(0).max(100).describe('The distance between two levels') },
  hasZeroStrength: ({ stepDb }) => stepDb === 0,
  create: ({ stepDb }, context) => ({
    distort(sighting) {
      if (!context.covers(sighting.observer)) return;
      const powerDb = toDecibels(sighting.gain * sighting.pathGain);
      sighting.gain = fromDecibels(stepDb * Math.round(powerDb / stepDb)) / sighting.pathGain;
    },
  }),
});
