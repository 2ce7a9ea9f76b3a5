/** The scenario: its keys, limits and fixed defaults. Defaults that depend on other keys are in plan/fill-defaults.ts. */

import { z } from 'zod';
import { inSeconds, slotCount, slotNumber } from '../files/input/values.js';
import { radioSchema } from '../radios/catalogue.js';
import { faultSchema } from '../truth/faults/catalogue.js';
import { mobilitySchema } from '../truth/world/mobility/settings.js';
import { channelSchema } from './sections/channel.js';
import { expectSchema } from './sections/expect.js';
import { huntSchema } from './sections/hunt.js';
import { knowledgeSchema } from './sections/knowledge.js';
import { macSchema } from './sections/mac.js';
import { measureSchema } from './sections/measure.js';
import { routingSchema } from './sections/routing.js';
import { serialSchema } from './sections/serial.js';
import { topologySchema } from './sections/topology.js';
import { trafficSchema } from './sections/traffic.js';

export const DEFAULT_SLOT_SECONDS = 0.001;
const SCENARIO_VERSION = 1;

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(SCENARIO_VERSION, `this wanet reads version ${SCENARIO_VERSION} only`).default(SCENARIO_VERSION),
  seed: z.int().min(0).default(1),
  slots: slotCount.default(5000).describe('Measured slots'),
  seconds: inSeconds,
  warmupSlots: slotNumber.default(200).describe('Run first, not measured'),
  warmupSeconds: inSeconds,
  slotSeconds: z.number().min(1e-12).max(1e6).default(DEFAULT_SLOT_SECONDS),
  topology: topologySchema.prefault({}).describe('May be left out beside channel.links'),
  mobility: mobilitySchema.optional().describe('Left out: static, or trace for a trace file'),
  radio: radioSchema.optional().describe("Left out: the paper's ideal radio"),
  channel: channelSchema.prefault({}),
  mac: macSchema.prefault({}),
  knowledge: knowledgeSchema.prefault({}),
  routing: routingSchema.prefault({}),
  traffic: trafficSchema.prefault({}),
  faults: z.array(faultSchema).max(1000).default([]),
  serial: serialSchema.optional().describe("On a packet radio: input for the nodes' serial lines"),
  measure: measureSchema.prefault({}),
  expect: expectSchema.optional().describe('Bounds by metric, which every run must meet'),
  hunt: huntSchema.optional().describe('The faults that wanet hunt draws from'),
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
  measure: With<Scenario['measure'], 'windowSlots' | 'auditShare'>;
}

/** For editors. */
export function scenarioJsonSchema(): object {
  return { title: 'wanet scenario', ...z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' }) };
}
