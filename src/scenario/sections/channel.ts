import { z } from 'zod';
import { alpha, decibels, defaultModel, length, probability } from '../../input/values.js';

const fading = z.discriminatedUnion('model', [
  z.strictObject({
    model: defaultModel('jakes'),
    dopplerHz: z.number().min(0).max(1e9).optional().describe('Left out: 8, or from carrierHz and speed'),
    carrierHz: z.number().positive().max(1e15).optional(),
    speed: z.number().min(0).max(1e6).optional().describe('Metres a second'),
  }),
  z.strictObject({ model: z.literal('gauss-markov'), correlation: probability.describe('From one slot to the next') }),
  z.strictObject({ model: z.literal('iid') }),
  z.strictObject({ model: z.literal('none') }),
]);

export const channelSchema = z.strictObject({
  alpha: alpha.default(4),
  snrDb: decibels.nullish().describe('ρ/σ² at distance 1; left out: no noise'),
  linkBudget: z
    .strictObject({ txPowerDbm: decibels, noiseFloorDbm: decibels, lossAt1mDb: decibels.min(0) })
    .optional()
    .describe('In place of snrDb, for layouts in metres'),
  fading: fading.prefault({}),
  minDistance: length.positive().optional().describe('Shorter distances count as this one in path loss'),
  maxSinrDb: z.number().min(0).max(120).default(100),
  interference: z
    .enum(['auto', 'exact', 'aggregated'])
    .default('auto')
    .describe('Whether far transmitters are grouped'),
  kernel: z.enum(['simd', 'plain']).default('simd').describe('plain is the slow TypeScript reference'),
});
