import { z } from 'zod';
import { probability, slotCount } from '../../input/values.js';

export const measureSchema = z.strictObject({
  windowSlots: slotCount.optional().describe('The step of the timeline; left out: a hundredth of the run'),
  auditShare: probability.optional().describe('The share of decisions that are compared with the truth'),
});
