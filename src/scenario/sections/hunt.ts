import { z } from 'zod';

export const huntSchema = z.strictObject({
  maxFaults: z.int().min(1).max(20).default(3).describe('The most faults that are drawn for one run'),
  seeds: z.int().min(1).max(1000).default(10).describe("How many seeds take turns, from the scenario's on"),
  faults: z
    .array(z.record(z.string(), z.json()))
    .min(1)
    .max(100)
    .optional()
    .describe(
      'Each as under faults. A number may be { min, max }, and nodes { pick: N }. With lastsSeconds, the start is drawn. Left out: a mild set',
    ),
});
