import { z } from 'zod';
import { alpha, decibels, inSeconds, probability, slotCount, slotNumber } from '../../files/input/values.js';

export const DEFAULT_PILOT_SYMBOLS = 16;
export const LOCATION_AGE_SECONDS = 1;

const assume = z.strictObject({
  dopplerHz: z.number().min(0).max(1e9).optional().describe("Nodes then age their gains by Jakes's law"),
  alpha: alpha.optional(),
  density: z.number().min(1e-30).max(1e30).optional().describe('Nodes per unit area'),
  pTx: probability.positive().optional().describe('The share of slots in which a neighbour transmits'),
});

export const knowledgeSchema = z.strictObject({
  mode: z.enum(['beacons', 'discovery', 'ideal']).default('beacons'),
  pilotSymbols: z
    .union([z.int().min(1), z.literal('perfect')], 'give a whole number above 0, or perfect')
    .default(DEFAULT_PILOT_SYMBOLS),
  headerSinrDb: decibels.default(-10).describe('The least SINR at which a beacon is heard'),
  expirySeconds: inSeconds,
  locationAgeSeconds: inSeconds,
  locationAgeSlots: z
    .union([slotNumber, z.literal('off')], 'give a whole number, or off')
    .optional()
    .describe("The age of the location service's answers; left out: one second"),
  expirySlots: z.union([slotCount, z.literal('never')], 'give a whole number above 0, or never').optional(),
  assume: assume.optional().describe('What nodes are told; each key left out: the truth'),
});
