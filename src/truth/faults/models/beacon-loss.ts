import { inSeconds, probability, slotCount } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/**
 * A node misses beacons; with ideal knowledge, entries of its M_j. Each link's time is cut into spells of
 * `burstSlots`, out of step with other links', and a spell is lost whole with this probability.
 */
export const beaconLoss = defineFaultModel({
  type: 'beacon-loss',
  parameters: {
    probability: probability.describe('The share of beacons lost'),
    burstSlots: slotCount.default(1).describe('How long one loss lasts; 1 for independent losses'),
    burstSeconds: inSeconds,
  },
  hasZeroStrength: ({ probability }) => probability === 0,
  create: ({ probability, burstSlots }, context) => ({
    loses({ observer, subject }) {
      if (!context.covers(observer)) return false;
      const spell = Math.floor(context.slot / burstSlots + context.random(observer, subject));
      return context.random(observer, subject, spell) < probability;
    },
  }),
});
