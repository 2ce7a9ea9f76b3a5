import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../errors.js';
import { Place } from '../../files/input/place.js';
import { readText } from '../../files/input/read-text.js';
import { validate } from '../../files/input/validate.js';
import { PACKET_DROP_CAUSES } from '../../measure/packet/result.js';
import { type EitherResult, isPacketResult, RESULT_FORMAT, RESULT_VERSION } from '../../measure/result.js';
import { LAYOUT_FILE_NAME, RESULT_FILE_NAME, type SavedLayout } from '../../runtime/run-folder.js';
import { scenarioSchema } from '../../scenario/schema.js';

const measured = z.number().nullable();
const distribution = z.object({ count: z.number(), histogram: z.array(z.tuple([z.number(), z.number()])) });
const counts = z.object({ generated: z.number(), delivered: z.number(), dropped: z.number() });

/** The shape that the page relies on. */
const resultSchema = z.object({
  scenario: scenarioSchema.required({ mobility: true }),
  nodes: z.number(),
  slots: z.number(),
  fingerprint: z.string(),
  network: z.object({ zoneRadius: z.number().positive() }),
  adorp: z.object({ mean: measured, ci95: z.tuple([z.number(), z.number()]).nullable() }),
  eer: measured,
  messages: counts,
  drops: z.record(z.string(), z.number()),
  delaySlots: distribution,
  hops: distribution,
  flows: z.array(counts.extend({ from: z.string(), to: z.string(), delaySlots: distribution, hops: distribution })),
  knowledge: z.object({ ageSlots: distribution }),
  timeline: z.array(z.object({ fromSlot: z.number(), slots: z.number(), adorp: z.number() })),
  agents: z.array(z.object({ agent: z.string(), nodes: z.number() })),
  agentFailures: z.array(z.object({ node: z.string(), slot: z.number(), cause: z.string() })),
  warnings: z.array(z.string()),
});

const figures = z.record(z.string(), z.number());
const frameCounts = z.object({ sent: z.number(), received: z.number(), lost: figures });

/** And what the page of a packet radio relies on. */
const packetSchema = z.object({
  seconds: z.number(),
  stacks: z.array(z.object({ stack: z.string() })),
  mac: figures,
  frames: z.object({ unicast: frameCounts, acks: frameCounts, broadcast: frameCounts }),
  delaySeconds: distribution,
  ...Object.fromEntries(['overhead', 'routeSetup', 'channelUse', 'energy'].map((key) => [key, z.object({})])),
  undelivered: z.array(
    z.object({
      ...Object.fromEntries(['message', 'source', 'destination', 'lastNode'].map((key) => [key, z.string()])),
      fate: z.enum([...PACKET_DROP_CAUSES, 'inNetwork']),
    }),
  ),
  routes: z.array(z.object({ from: z.string(), to: z.string(), messages: z.number() })),
  deliveryTimeline: z.array(figures),
  airtimeTimeline: z.array(z.object({ airtimeSeconds: z.number(), deliveries: z.number() })).optional(),
  // JSON has null for a figure that overflowed.
  reported: z.record(z.string(), z.record(z.string(), measured)),
  perNode: z.array(z.object({ id: z.string(), stack: z.string(), lost: figures, seconds: figures })).min(1),
});

const layoutSchema = z.object({
  period: z.number().positive().nullable(),
  nodes: z.array(z.object({ id: z.string(), x: z.number(), y: z.number() })).min(1),
});

export function readResult(folder: string): EitherResult {
  const file = join(folder, RESULT_FILE_NAME);
  const result = readSaved(file, RESULT_FORMAT, RESULT_VERSION, resultSchema) as EitherResult;
  if (isPacketResult(result)) validate(packetSchema, result, new Place(() => file));
  return result;
}

export function readSavedLayout(folder: string): SavedLayout | undefined {
  const file = join(folder, LAYOUT_FILE_NAME);
  return existsSync(file) ? (readSaved(file, 'wanet-layout', 1, layoutSchema) as SavedLayout) : undefined;
}

export function readSaved(file: string, format: string, version: number, schema: z.ZodType): unknown {
  const text = readText(file);
  let value: { format?: unknown; version?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file}: not valid JSON: ${messageOf(error).replace(/\s+/g, ' ')}`);
  }
  if (value?.format !== format) throw new InputError(`${file}: not saved by wanet run: its format is not ${format}`);
  if (value.version !== version)
    throw new InputError(`${file}: is of version ${value.version}; this wanet reads version ${version}`);
  validate(schema, value, new Place(() => file));
  return value;
}
