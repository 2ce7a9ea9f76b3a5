import { probability } from '../../../files/input/values.js';
import { defineFaultModel } from '../fault.js';

/** A sender misses acknowledgements, and so goes on sending a message that its relay already has. */
export const ackLoss = defineFaultModel({
  type: 'ack-loss',
  parameters: { probability: probability.describe('The share of acknowledgements lost') },
  hasZeroStrength: ({ probability }) => probability === 0,
  create: ({ probability }, context) => ({
    losesAck: (_from, to) => context.covers(to) && context.random(context.slot, to) < probability,
  }),
});
