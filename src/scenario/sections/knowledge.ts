import { z } from 'zod';
import { decibels, slotCount } from '../../input/values.js';

export const DEFAULT_PILOT_SYMBOLS = 16;

export const knowledgeSchema = z.strictObject({
  mode: z.enum(['beacons', 'discovery', 'ideal']).default('beacons'),
  pilotSymbols: z
    .union([z.int().min(1), z.literal('perfect')], 'give a whole number above 0, or perfect')
    .default(DEFAULT_PILOT_SYMBOLS),
  headerSinrDb: decibels.default(-10).describe('The least SINR at which a beacon is heard'),
  expirySlots: z.union([slotCount, z.literal('never')], 'give a whole number above 0, or never').optional(),
});
