import { z } from 'zod';
import { alpha, decibels, defaultModel, length, probability } from '../../files/input/values.js';
import { linksSchema } from './links.js';

export const MAX_SIGMA_DB = 20;

const ricianKDb = z
  .number()
  .min(-60)
  .max(60)
  .optional()
  .describe('The steady power over the scattered; left out: Rayleigh');

const timeScale = {
  correlation: probability.optional().describe('From one slot to the next'),
  coherenceSeconds: z
    .number()
    .positive()
    .max(1e9)
    .optional()
    .describe('In place of correlation: the time for it to fall to 1/e'),
};
const hasTimeScale = (scale: TimeScale): boolean => (scale.correlation ?? scale.coherenceSeconds) !== undefined;
const NO_TIME_SCALE = { path: ['correlation'], error: 'is missing: give it, or coherenceSeconds' };

export type TimeScale = z.infer<z.ZodObject<typeof timeScale>>;

const fading = z.discriminatedUnion('model', [
  z
    .strictObject({
      model: defaultModel('jakes'),
      dopplerHz: z
        .number()
        .min(0)
        .max(1e9)
        .optional()
        .describe('Left out: 8, or 0.1 on LoRa. Beside carrierHz, that of the surroundings, and left out: 0'),
      carrierHz: z
        .number()
        .positive()
        .max(1e15)
        .optional()
        .describe("Without speed, the fading follows the nodes' motion"),
      speed: z
        .number()
        .min(0)
        .max(1e6)
        .optional()
        .describe('Metres a second; with carrierHz it sets one Doppler frequency for all links'),
      ricianKDb,
    })
    .refine(
      ({ carrierHz, speed }) => speed === undefined || carrierHz !== undefined,
      "give both carrierHz and speed, or dopplerHz; carrierHz alone follows the nodes' motion",
    ),
  z
    .strictObject({
      model: z.literal('gauss-markov'),
      ...timeScale,
      slow: z
        .strictObject({ share: probability.describe('Of the scattered power'), ...timeScale })
        .refine(hasTimeScale, NO_TIME_SCALE)
        .optional()
        .describe('A second time scale, which gives the correlation a long tail'),
      ricianKDb,
    })
    .refine(hasTimeScale, NO_TIME_SCALE),
  z.strictObject({ model: z.literal('iid'), ricianKDb }),
  z.strictObject({ model: z.literal('none') }),
]);

const shadowing = z.strictObject({
  sigmaDb: z.number().min(0).max(MAX_SIGMA_DB).describe("The standard deviation of a link's lasting offset"),
  decorrelationDistance: length
    .positive()
    .optional()
    .describe('How far a node moves for the correlation to fall to 1/e; left out: a link keeps its offset'),
});

export const channelSchema = z.strictObject({
  alpha: alpha.default(4),
  snrDb: decibels.nullish().describe('ρ/σ² at distance 1; left out: no noise'),
  linkBudget: z
    .strictObject({ txPowerDbm: decibels, noiseFloorDbm: decibels, lossAt1mDb: decibels.min(0) })
    .partial()
    .optional()
    .describe('In place of snrDb, for layouts in metres. A packet radio fills in what is left out'),
  fading: fading.prefault({}),
  delaySpreadSeconds: z
    .number()
    .min(0)
    .max(1e-3)
    .optional()
    .describe(
      'On a packet radio: the rms spread of the echoes, by which fading differs between channels; left out: 20 ns',
    ),
  shadowing: shadowing.optional(),
  links: linksSchema.optional().describe('On a packet radio: measured links, in place of path loss'),
  terrain: z.literal('flat').optional().describe('On a packet radio: accepts a flat world for sites kilometres apart'),
  minDistance: length.positive().optional().describe('Shorter distances count as this one in path loss'),
  maxSinrDb: z.number().min(0).max(120).default(100),
  interference: z
    .enum(['auto', 'exact', 'aggregated'])
    .default('auto')
    .describe('Whether far transmitters are grouped'),
  kernel: z.enum(['simd', 'plain']).default('simd').describe('plain is the slow TypeScript reference'),
});
