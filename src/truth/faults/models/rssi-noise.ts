import { z } from 'zod';
import { fromDecibels } from '../../../math/radio.js';
import { defineFaultModel } from '../fault.js';

/** Each reading is off by a fresh normal error in dB. No node knows of it. */
export const rssiNoise = defineFaultModel({
  type: 'rssi-noise',
  parameters: { sigmaDb: z.number().min(0).max(50).describe("The standard deviation of a reading's error") },
  hasZeroStrength: ({ sigmaDb }) => sigmaDb === 0,
  create: ({ sigmaDb }, context) => ({
    distort(sighting) {
      if (!context.covers(sighting.observer)) return;
      sighting.gain *= fromDecibels(sigmaDb * context.gaussian(context.slot, sighting.observer, sighting.subject));
    },
  }),
});
