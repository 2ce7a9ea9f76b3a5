import { z } from 'zod';
import { probability } from '../../files/input/values.js';

export const macSchema = z.strictObject({
  pTx: probability.default(0.15).describe('The chance to transmit in a slot'),
  idleShare: probability.default(1).describe('The share of that chance which a node with no message uses'),
  beaconShare: z
    .number()
    .min(0)
    .lt(1)
    .default(0)
    .describe('The share of a slot that the beacon takes from the payload'),
});
