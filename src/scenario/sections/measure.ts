import { z } from 'zod';
import { inSeconds, nodeId, probability, slotCount } from '../../files/input/values.js';

const TIMELINE_WINDOWS = 100;
const MAX_FOLLOWED_LINKS = 12;

export const measureSchema = z.strictObject({
  windowSlots: slotCount.optional().describe('The step of the timeline; left out: a hundredth of the run'),
  windowSeconds: inSeconds,
  auditShare: probability.optional().describe('The share of decisions that are compared with the truth'),
  links: z
    .array(z.strictObject({ from: nodeId, to: nodeId }))
    .min(1)
    .max(MAX_FOLLOWED_LINKS)
    .optional()
    .describe('The links whose belief and truth the result keeps over time; left out: the three most misjudged'),
});

export function defaultWindowSlots(slots: number): number {
  return Math.ceil(slots / TIMELINE_WINDOWS);
}
