/** What a trace must hold for its readers to rely on it. A key that is not listed is a damaged one. */

import { z } from 'zod';
import { STACK_DROP_CAUSES } from '../../contracts/stack/stack.js';
import { DROP_CAUSES } from '../../node/ideal/state.js';
import { scenarioSchema } from '../../scenario/schema.js';
import { LOSS_CAUSES } from '../../truth/broker/packet/frame.js';
import type { TraceEnd, TraceHeader, TraceRecord } from './records.js';

/** Unlike z.number(), it may be infinite, as the SINR is without noise or interference. */
const real = z.custom<number>((value) => typeof value === 'number');
/** One check for the whole list, which is much quicker than one for each item. */
const reals = z.custom<number[]>((list) => Array.isArray(list) && list.every((item) => typeof item === 'number'));
const count = z.int().min(0);
const message = z.string().regex(/^\d+:\d+$/);

const each = <Schema extends z.ZodType>(schema: Schema, ...keys: string[]): Record<string, Schema> =>
  Object.fromEntries(keys.map((key) => [key, schema]));

const listsMatch = (value: object): boolean =>
  new Set(Object.values(value).flatMap((list) => (Array.isArray(list) ? list.length : []))).size === 1;

const network = z.object({
  ...each(real, 'alpha', 'pTx', 'density', 'zoneRadius', 'noisePower'),
  ...each(real, 'headerSinr', 'minDistance', 'slotSeconds'),
});

export const headerSchema = z
  .strictObject({
    type: z.literal('header'),
    format: z.string(),
    version: count,
    scenario: scenarioSchema,
    network,
    assumedNetwork: network.optional(),
    filter: z
      .strictObject({ nodes: z.array(z.string()), fromSlot: real.nullable(), untilSlot: real.nullable() })
      .partial(),
    ids: z.array(z.string()),
    ...each(reals, 'x', 'y'),
    period: real.nullable(),
  })
  .refine(listsMatch);

/** By type, for what follows this header. */
export function recordSchemasFor({ ids, scenario }: TraceHeader): Map<unknown, z.ZodType> {
  const node = count.max(ids.length - 1);
  const slot = count.max(scenario.warmupSlots + scenario.slots);
  const at = { type: z.string(), slot, node };
  const around = { ...each(real, 'x', 'y'), address: z.array(node), ...each(reals, 'dx', 'dy', 'gain') };
  const ofFrame = { isAck: z.boolean(), messages: z.array(message) };
  const shapes: Record<(TraceRecord | TraceEnd)['type'], z.ZodRawShape> = {
    decision: {
      ...at,
      relay: node.nullable(),
      agentRelay: node.optional(),
      // A stack writes this itself, and may leave out what its agent does not read.
      routed: z.object({}).optional(),
      belief: z.strictObject({ ...around, ...each(reals, 'correlation', 'ageSlots', 'load') }).refine(listsMatch),
      scores: z.array(real.nullable()).nullable(),
      truth: z.strictObject({ ...around, inZone: z.array(z.boolean()) }).refine(listsMatch),
    },
    transmission: { ...at, relay: node.nullable(), message: message.nullable(), sinr: real.nullable(), rate: real },
    message: {
      ...at,
      event: z.enum(['generated', 'relayed', 'delivered', 'dropped']),
      from: node.optional(),
      cause: z.enum(DROP_CAUSES).optional(),
      message,
      ...each(node, 'source', 'destination'),
      bornSlot: z.int(),
      hops: count,
    },
    // A stack may send to an address that no node has.
    frame: { ...at, ...ofFrame, to: count.nullable(), endSlot: count, byteCount: count },
    reception: {
      ...at,
      ...ofFrame,
      from: node,
      startSlot: slot,
      isBroadcast: z.boolean(),
      outcome: z.enum(['received', ...LOSS_CAUSES]),
      signalDbm: real.nullable(),
    },
    state: { ...at, state: z.string() },
    custody: {
      ...at,
      event: z.enum(['generated', 'delivered', 'dropped']),
      message,
      cause: z.enum([...STACK_DROP_CAUSES, 'crashed']).optional(),
      destination: node.optional(),
    },
    log: { ...at, text: z.string() },
    end: { type: z.string(), slots: slot, fingerprint: z.string() },
  };
  return new Map(Object.entries(shapes).map(([type, shape]) => [type, z.strictObject(shape)]));
}

/** What is wrong with a value, or undefined if it fits. */
export function flawIn(value: unknown, schema: z.ZodType): string | undefined {
  const issue = schema.safeParse(value).error?.issues[0];
  if (!issue) return undefined;
  if (issue.code === 'unrecognized_keys') return `has an unknown key, ${JSON.stringify(issue.keys[0].slice(0, 40))}`;
  return issue.path.length > 0 ? `has no valid ${issue.path.join('.')}` : 'has lists of unequal length';
}
