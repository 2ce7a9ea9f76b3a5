/** The scenario: its keys, limits and fixed defaults. Defaults that depend on other keys are in plan/fill-defaults.ts. */

import { z } from 'zod';
import { faultSchema } from '../faults/catalogue.js';
import { slotCount, slotNumber } from '../input/values.js';
import { mobilitySchema } from '../world/mobility/settings.js';
import { channelSchema } from './sections/channel.js';
import { knowledgeSchema } from './sections/knowledge.js';
import { macSchema } from './sections/mac.js';
import { measureSchema } from './sections/measure.js';
import { routingSchema } from './sections/routing.js';
import { topologySchema } from './sections/topology.js';
import { trafficSchema } from './sections/traffic.js';

const SCENARIO_VERSION = 1;

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(SCENARIO_VERSION, `this wanet reads version ${SCENARIO_VERSION} only`).default(SCENARIO_VERSION),
  seed: z.int().min(0).default(1),
  slots: slotCount.default(5000).describe('Measured slots'),
  warmupSlots: slotNumber.max(100_000_000).default(200).describe('Run first, not measured'),
  slotSeconds: z.number().min(1e-12).max(1e6).default(0.001),
  topology: topologySchema,
  mobility: mobilitySchema.optional().describe('Left out: static, or trace for a trace file'),
  channel: channelSchema.prefault({}),
  mac: macSchema.prefault({}),
  knowledge: knowledgeSchema.prefault({}),
  routing: routingSchema.prefault({}),
  traffic: trafficSchema.prefault({}),
  faults: z.array(faultSchema).max(1000).default([]),
  measure: measureSchema.prefault({}),
});

/** A scenario as a user writes it. */
export type ScenarioInput = z.input<typeof scenarioSchema>;
/** A checked scenario, with absolute paths. */
export type Scenario = z.infer<typeof scenarioSchema>;

type With<Section, Keys extends keyof Section> = Section & { [Key in Keys]-?: NonNullable<Section[Key]> };

/** A scenario with every default filled in. */
export interface FilledScenario extends Scenario {
  mobility: NonNullable<Scenario['mobility']>;
  channel: With<Scenario['channel'], 'minDistance'>;
  knowledge: With<Scenario['knowledge'], 'expirySlots' | 'locationAgeSlots'>;
  routing: With<Scenario['routing'], 'forwarding'>;
  measure: Required<Scenario['measure']>;
}

/** For editors. */
export function scenarioJsonSchema(): object {
  return { title: 'wanet scenario', ...z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' }) };
}
