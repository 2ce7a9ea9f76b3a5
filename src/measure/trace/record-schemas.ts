/** What a trace must hold for its readers to rely on it. A key that is not listed is a damaged one. */

import { z } from 'zod';
import type { RoutedMessage } from '../../contracts/agent/agent.js';
import { STACK_DROP_CAUSES } from '../../contracts/stack/stack.js';
import { DROP_CAUSES } from '../../node/ideal/state.js';
import { type Scenario, scenarioSchema } from '../../scenario/schema.js';
import { LOSS_CAUSES } from '../../truth/broker/packet/frame.js';

/** Unlike z.number(), it may be infinite, as the SINR is without noise or interference. */
const real = z.custom<number>((value) => typeof value === 'number');
/** One check for the whole list, which is much quicker than one for each item. */
const reals = z.custom<number[]>((list) => Array.isArray(list) && list.every((item) => typeof item === 'number'));
const count = z.int().min(0);
/** `stream:sequence` */
const message = z.string().regex(/^\d+:\d+$/);

const each = <Schema, Key extends string>(schema: Schema, ...keys: Key[]): Record<Key, Schema> =>
  Object.fromEntries(keys.map((key) => [key, schema])) as Record<Key, Schema>;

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

/** The records' types are inferred from these. `node` and `slot` hold the bounds of one run. */
function schemasWithin(node: z.ZodInt, slot: z.ZodInt) {
  const record = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
    z.strictObject({ type: z.literal(type), slot, node, ...shape });
  const around = { ...each(real, 'x', 'y'), address: z.array(node), ...each(reals, 'dx', 'dy', 'gain') };
  const tuning = z.strictObject({
    channel: count,
    txPowerDbm: real,
    spreadingFactor: count.optional(),
    rateMbps: real.optional(),
  });
  const ofFrame = { isAck: z.boolean(), messages: z.array(message) };
  return {
    /** A node's M_j at a decision, beside the truth. Each list has an item per neighbour. */
    decision: record('decision', {
      relay: node.nullable(),
      /** Where the forwarding rule weighed the agent's answer: the agent's own choice, which `relay` may override. */
      agentRelay: node.optional(),
      /** The message that the agent's `route` sent to the relay. A stack may leave out what its agent does not read. */
      routed: (z.object({}) as z.ZodType as z.ZodType<RoutedMessage>).optional(),
      /** Where the node believes it is; the offsets start there. */
      belief: z.strictObject({ ...around, ...each(reals, 'correlation', 'ageSlots', 'load') }).refine(listsMatch),
      /** Null for an agent without scores; an item is null for a neighbour that is ruled out. */
      scores: z.array(real.nullable()).nullable(),
      /** Where it is. The lists hold the believed neighbours in the same order, then the zone's other nodes. */
      truth: z.strictObject({ ...around, inZone: z.array(z.boolean()) }).refine(listsMatch),
    }),
    transmission: record('transmission', {
      relay: node.nullable(),
      message: message.nullable(),
      /** Null when there is no relay, or it did not listen. */
      sinr: real.nullable(),
      rate: real,
    }),
    message: record('message', {
      /** A saturated source's messages have no `generated` record. */
      event: z.enum(['generated', 'relayed', 'delivered', 'dropped']),
      from: node.optional(),
      cause: z.enum(DROP_CAUSES).optional(),
      message,
      ...each(node, 'source', 'destination'),
      bornSlot: z.int(),
      hops: count,
    }),
    /** A frame starts. `to` is null for everyone, and may be an address that no node has. 0.2.0 gave no tuning. */
    frame: record('frame', {
      ...ofFrame,
      to: count.nullable(),
      endSlot: count,
      byteCount: count,
      tuning: tuning.optional(),
    }),
    /** A frame ends at a node that it was for. */
    reception: record('reception', {
      ...ofFrame,
      from: node,
      startSlot: slot,
      isBroadcast: z.boolean(),
      outcome: z.enum(['received', ...LOSS_CAUSES]),
      /** The true power; null for one that no radio could have received. */
      signalDbm: real.nullable(),
    }),
    /** The node's actor enters a state, or is in it as the trace begins. On the ideal radio it is `off`, or `on` again. */
    state: record('state', { state: z.string() }),
    custody: record('custody', {
      event: z.enum(['generated', 'delivered', 'dropped']),
      message,
      cause: (z.enum([...STACK_DROP_CAUSES, 'crashed']) as z.ZodType<string>).optional(),
      /** Of a message that is generated. */
      destination: node.optional(),
      /** In its place. */
      audience: z.enum(['everyone', 'any sink']).optional(),
    }),
    log: record('log', { text: z.string() }),
    /** How many slots had run, warm-up included, and the fingerprint then. */
    end: z.strictObject({ type: z.literal('end'), slots: slot, fingerprint: z.string() }),
  };
}

type Schemas = ReturnType<typeof schemasWithin>;
export type RecordType = keyof Schemas;
export type RecordOf<Type extends RecordType> = z.infer<Schemas[Type]>;

/** By type, for what follows this header. */
export function recordSchemasFor({ ids, scenario }: { ids: string[]; scenario: Scenario }): Map<unknown, z.ZodType> {
  const lastSlot = scenario.warmupSlots + scenario.slots;
  return new Map(Object.entries(schemasWithin(count.max(ids.length - 1), count.max(lastSlot))));
}

/** What is wrong with a value, or undefined if it fits. */
export function flawIn(value: unknown, schema: z.ZodType): string | undefined {
  const issue = schema.safeParse(value).error?.issues[0];
  if (!issue) return undefined;
  if (issue.code === 'unrecognized_keys') return `has an unknown key, ${JSON.stringify(issue.keys[0].slice(0, 40))}`;
  return issue.path.length > 0 ? `has no valid ${issue.path.join('.')}` : 'has lists of unequal length';
}
