import { z } from 'zod';
import { defaultModel, length } from '../../../files/input/values.js';

export const mobilitySchema = z.discriminatedUnion('model', [
  z.strictObject({ model: z.literal('static') }),
  z.strictObject({ model: z.literal('home'), variance: length.default(2.84).describe('Per axis, around the home') }),
  z.strictObject({
    model: z.literal('waypoint'),
    speed: length.default(1).describe('Lengths a second'),
    pauseSeconds: z.number().min(0).default(0),
  }),
  z.strictObject({
    model: defaultModel('trace'),
    startSeconds: z.number().min(0).default(0).describe('The time of slot 0'),
  }),
]);

export type MobilitySettings = z.infer<typeof mobilitySchema>;

/** Whether nodes leave their homes for good. */
export function roams({ model }: MobilitySettings): boolean {
  return model === 'waypoint' || model === 'trace';
}
