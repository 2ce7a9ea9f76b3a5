import { z } from 'zod';
import { fromDecibels } from '../../../math/radio.js';
import { defineFaultModel } from '../fault.js';

/**
 * Each radio in scope has a lasting mismatch m, in dB, of its transmit chain over its receive chain. Node j measures
 * the link from i and uses it toward i, so it errs by m_i − m_j. No node knows of it.
 */
export const reciprocityError = defineFaultModel({
  type: 'reciprocity-error',
  parameters: { sigmaDb: z.number().min(0).max(50).describe("The standard deviation of a radio's mismatch") },
  hasZeroStrength: ({ sigmaDb }) => sigmaDb === 0,
  create({ sigmaDb }, context) {
    const mismatchDb = (node: number): number => (context.covers(node) ? sigmaDb * context.gaussian(node) : 0);
    return {
      distort(sighting) {
        sighting.gain *= fromDecibels(mismatchDb(sighting.subject) - mismatchDb(sighting.observer));
      },
    };
  },
});
