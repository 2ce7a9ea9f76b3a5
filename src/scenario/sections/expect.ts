import { z } from 'zod';

const MAX_EXPECTATIONS = 1000;

const bounds = z
  .strictObject({ min: z.number().optional(), max: z.number().optional() })
  .refine(({ min, max }) => (min ?? max) !== undefined, 'give min, max or both')
  .refine(({ min = -Infinity, max = Infinity }) => min <= max, 'is an empty range: min is above max');

export const expectSchema = z
  .record(z.string(), bounds)
  .refine((all) => Object.keys(all).length <= MAX_EXPECTATIONS, `holds more than the limit of ${MAX_EXPECTATIONS}`);

/** Both ends are allowed. */
export type Bounds = z.infer<typeof bounds>;
