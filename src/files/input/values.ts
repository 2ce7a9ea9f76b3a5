/** The kinds of value that several scenario keys share, with their limits. */

import { z } from 'zod';
import { MAX_PACKET_SECONDS, MAX_PACKET_SLOTS } from './longest-run.js';

export const MAX_SLOTS = 1_000_000_000;
export { MAX_PACKET_SECONDS, MAX_PACKET_SLOTS };

const MAX_LENGTH = 1e12;

export const probability = z.number().min(0).max(1);
export const slotNumber = z.int().min(0).max(MAX_PACKET_SLOTS);
export const slotCount = z.int().min(1).max(MAX_PACKET_SLOTS);
/** The twin of a key in slots. */
export const inSeconds = z.number().min(0).optional().describe('In place of the key in slots');
export const coordinate = z.number().min(-MAX_LENGTH).max(MAX_LENGTH);
export const length = z.number().min(0).max(MAX_LENGTH);
export const decibels = z.number().min(-300).max(300);
export const alpha = z
  .number()
  .gt(2, 'must be above 2, or the interference is infinite')
  .max(40)
  .describe('The path-loss exponent');
export const nodeId = z.union([z.string().min(1), z.number()]);
export const silent = z.boolean().default(false).describe('Hide the fault from the node: its entry still looks good');

const circle = z.strictObject({ x: coordinate, y: coordinate, radius: length });
const rectangle = z
  .strictObject({ xMin: coordinate, xMax: coordinate, yMin: coordinate, yMax: coordinate })
  .refine(
    ({ xMin, xMax, yMin, yMax }) => xMin <= xMax && yMin <= yMax,
    'xMin and yMin must not be above xMax and yMax',
  );

/** Picks nodes. With several of these keys a node must meet all; with none, every node is picked. */
export const selectionShape = {
  nodes: z.array(nodeId).optional().describe('Only these ids'),
  fraction: probability.optional().describe('Only this share of the nodes, drawn by the seed'),
  region: z
    .union([circle, rectangle], { error: 'give { x, y, radius } or { xMin, xMax, yMin, yMax }' })
    .optional()
    .describe('Only nodes in this circle or rectangle'),
};

export type Selection = z.infer<z.ZodObject<typeof selectionShape>>;

/** The model that a section has when it names none. */
export const defaultModel = <Name extends string>(name: Name): z.ZodDefault<z.ZodOptional<z.ZodLiteral<Name>>> =>
  z.literal(name).optional().default(name);

/** A key in slots that may be left out for its twin in seconds, which then fills it in. */
export const orInSeconds = <Schema extends z.ZodNumber>(slots: Schema): z.ZodPipe<z.ZodOptional<Schema>, Schema> =>
  z.pipe(slots.optional(), slots as never) as never;
