/** The scenario: every key, its limits and its default. Defaults that depend on other keys are in fill-defaults.ts. */

import { z } from 'zod';
import { faultSchema } from '../faults/catalogue.js';
import { agentReferenceSchema, hostSettingsSchema } from '../routing/hosts/settings.js';
import { MAX_NODES } from './layouts/layout.js';
import { layoutOptionsSchema } from './layouts/options.js';
import {
  alpha,
  coordinate,
  decibels,
  length,
  nodeId,
  probability,
  selectionShape,
  slotCount,
  slotNumber,
} from './values.js';

export const DEFAULT_PILOT_SYMBOLS = 16;
const SCENARIO_VERSION = 1;

/** The model that a section has when it names none. */
const defaultModel = <Name extends string>(name: Name) => z.literal(name).optional().default(name);

const topology = z.strictObject({
  poisson: z
    .strictObject({
      meanNodes: z.number().min(1).max(MAX_NODES).default(300),
      density: z.number().min(1e-18).max(1e18).default(1).describe('Nodes per unit area'),
      wrap: z.boolean().default(true).describe('A torus that stands for the infinite plane'),
      exactCount: z.boolean().default(false).describe('Exactly meanNodes nodes, instead of a Poisson number'),
    })
    .optional()
    .describe('Nodes drawn uniformly on a square'),
  nodes: z
    .array(z.strictObject({ id: nodeId, x: coordinate, y: coordinate, agent: agentReferenceSchema.optional() }))
    .min(1)
    .max(MAX_NODES)
    .optional(),
  file: z.string().min(1).optional().describe('A layout or a mobility trace'),
  ...layoutOptionsSchema.shape,
  area: z
    .number()
    .min(1e-18)
    .max(1e24)
    .optional()
    .describe('Of a listed or file layout; left out: its grown convex hull'),
});

const mobility = z.discriminatedUnion('model', [
  z.strictObject({ model: z.literal('static') }),
  z.strictObject({ model: z.literal('home'), variance: length.default(2.84).describe('Per axis, around the home') }),
  z.strictObject({
    model: z.literal('waypoint'),
    speed: length.default(1).describe('Lengths a second'),
    pauseSeconds: z.number().min(0).default(0),
  }),
  z.strictObject({
    model: z.literal('trace'),
    startSeconds: z.number().min(0).default(0).describe('The time of slot 0'),
  }),
]);

const fading = z.discriminatedUnion('model', [
  z.strictObject({
    model: defaultModel('jakes'),
    dopplerHz: z.number().min(0).max(1e9).optional().describe('Left out: 8, or from carrierHz and speed'),
    carrierHz: z.number().positive().max(1e15).optional(),
    speed: z.number().min(0).max(1e6).optional().describe('Metres a second'),
  }),
  z.strictObject({ model: z.literal('gauss-markov'), correlation: probability.describe('From one slot to the next') }),
  z.strictObject({ model: z.literal('iid') }),
]);

const channel = z.strictObject({
  alpha: alpha.default(4),
  snrDb: decibels.nullish().describe('ρ/σ² at distance 1; left out: no noise'),
  linkBudget: z
    .strictObject({ txPowerDbm: decibels, noiseFloorDbm: decibels, lossAt1mDb: decibels.min(0) })
    .optional()
    .describe('In place of snrDb, for layouts in metres'),
  fading: fading.prefault({}),
  minDistance: length.positive().optional().describe('Shorter distances count as this one in path loss'),
  maxSinrDb: z.number().min(0).max(120).default(100),
  interference: z
    .enum(['auto', 'exact', 'aggregated'])
    .default('auto')
    .describe('Whether far transmitters are grouped'),
  kernel: z.enum(['simd', 'plain']).default('simd').describe('plain is the slow TypeScript reference'),
});

const mac = z.strictObject({
  pTx: probability.default(0.15).describe('The chance to transmit in a slot'),
  idleShare: probability.default(1).describe('The share of that chance which a node with no message uses'),
  beaconShare: z
    .number()
    .min(0)
    .lt(1)
    .default(0)
    .describe('The share of a slot that the beacon takes from the payload'),
});

const knowledge = z.strictObject({
  mode: z.enum(['beacons', 'discovery', 'ideal']).default('beacons'),
  pilotSymbols: z
    .union([z.int().min(1), z.literal('perfect')], 'give a whole number above 0, or perfect')
    .default(DEFAULT_PILOT_SYMBOLS),
  headerSinrDb: decibels.default(-10).describe('The least SINR at which a beacon is heard'),
  expirySlots: z.union([slotCount, z.literal('never')], 'give a whole number above 0, or never').optional(),
});

const routing = z.strictObject({
  agent: agentReferenceSchema.default('nbo'),
  groups: z
    .array(z.strictObject({ agent: agentReferenceSchema, ...selectionShape }))
    .default([])
    .describe('Other agents for some nodes; a later group wins'),
  options: z.record(z.string(), z.json()).default({}).describe('Handed to the agent'),
  zoneNodes: z.number().min(1e-6).max(MAX_NODES).optional().describe('The mean number of nodes in a zone'),
  zoneRadius: length.positive().optional(),
  thresholdDb: z.number().min(-3000).max(3000).optional().describe('For threshold: the least S/ρ; left out: tuned'),
  forwarding: z.enum(['opportunistic', 'queue-aware']).optional(),
  onAgentFailure: z.enum(['stop', 'crash-node']).default('stop'),
  ...hostSettingsSchema.shape,
});

const messageShape = {
  messageBits: z.number().min(1e-6).max(1e9).default(20).describe('K, in bit/s/Hz times slots'),
  buffer: z.int().min(1).max(1_000_000).default(200).describe('A source adds no message beyond this many'),
  bufferLimit: z.int().min(1).optional().describe('A relay drops what arrives beyond this many'),
  lifetimeSlots: slotCount.optional().describe('Older messages are dropped'),
};
const everySlots = z.number().min(0.01).max(1e12).describe('The mean time between two messages');

const flow = z.strictObject({
  from: nodeId,
  to: nodeId,
  everySlots,
  count: slotNumber.optional().describe('Left out: no end'),
  startSlot: slotNumber.optional().describe('Left out: the end of the warm-up'),
  arrivals: z.enum(['periodic', 'poisson']).default('periodic'),
});

const traffic = z.discriminatedUnion('model', [
  z.strictObject({ model: defaultModel('saturated'), ...messageShape }),
  z.strictObject({ model: z.literal('poisson'), everySlots: everySlots.default(5000), ...messageShape }),
  z.strictObject({ model: z.literal('flows'), flows: z.array(flow).min(1).max(10_000), ...messageShape }),
  z.strictObject({ model: z.literal('none') }),
]);

const measure = z.strictObject({
  windowSlots: slotCount.optional().describe('The step of the timeline; left out: a hundredth of the run'),
  auditShare: probability.optional().describe('The share of decisions that are compared with the truth'),
});

export const scenarioSchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(SCENARIO_VERSION, `this wanet reads version ${SCENARIO_VERSION} only`).default(SCENARIO_VERSION),
  seed: z.int().min(0).default(1),
  slots: slotCount.default(5000).describe('Measured slots'),
  warmupSlots: slotNumber.max(100_000_000).default(200).describe('Run first, not measured'),
  slotSeconds: z.number().min(1e-12).max(1e6).default(0.001),
  topology,
  mobility: mobility.optional().describe('Left out: static, or trace for a trace file'),
  channel: channel.prefault({}),
  mac: mac.prefault({}),
  knowledge: knowledge.prefault({}),
  routing: routing.prefault({}),
  traffic: traffic.prefault({}),
  faults: z.array(faultSchema).max(1000).default([]),
  measure: measure.prefault({}),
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
  knowledge: With<Scenario['knowledge'], 'expirySlots'>;
  routing: With<Scenario['routing'], 'forwarding'>;
  measure: Required<Scenario['measure']>;
}

/** For editors. */
export function scenarioJsonSchema(): object {
  return { title: 'wanet scenario', ...z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' }) };
}
