import { z } from 'zod';
import { silent } from '../../../files/input/values.js';
import { correlatedGain } from '../../../math/random.js';
import { defineFaultModel } from '../fault.js';

/** More complex Gaussian noise on each estimate of h. Scaled to unit variance, it keeps a correlation of 1/√(1 + v). */
export const csiNoise = defineFaultModel({
  type: 'csi-noise',
  parameters: { variance: z.number().min(0).max(1e12).describe('Of the noise, relative to that of h'), silent },
  hasZeroStrength: ({ variance }) => variance === 0,
  create({ variance, silent }, context) {
    const correlation = 1 / Math.sqrt(1 + variance);
    return {
      distort(sighting) {
        if (!context.covers(sighting.observer)) return;
        const key = (context.random(context.slot, sighting.observer, sighting.subject) * 2 ** 32) | 0;
        const { gain, meanGain = 1 } = sighting;
        sighting.gain = meanGain > 0 ? meanGain * correlatedGain(gain / meanGain, correlation, key) : gain;
        if (!silent) sighting.quality *= correlation;
      },
    };
  },
});
