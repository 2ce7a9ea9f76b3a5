import { z } from 'zod';
import { inSeconds, probability, slotCount } from '../../files/input/values.js';

const TIMELINE_WINDOWS = 100;

export const measureSchema = z.strictObject({
  windowSlots: slotCount.optional().describe('The step of the timeline; left out: a hundredth of the run'),
  windowSeconds: inSeconds,
  auditShare: probability.optional().describe('The share of decisions that are compared with the truth'),
});

export function defaultWindowSlots(slots: number): number {
  return Math.ceil(slots / TIMELINE_WINDOWS);
}
