import { z } from 'zod';
import { type Measures, measuresSchema } from '../../measure/metrics/measures.js';

/** How a run ended. */
export const outcomeSchema = z.union([
  z.object({
    measures: measuresSchema.catchall(z.number().nullable()) as z.ZodType<Measures>,
    doubts: z.array(z.string()).optional(),
  }),
  z.object({
    error: z.string(),
    /** An agent or a stack threw, trapped, hung or failed an assertion. */
    isOfCode: z.boolean().optional(),
  }),
]);

export type RunOutcome = z.infer<typeof outcomeSchema>;
