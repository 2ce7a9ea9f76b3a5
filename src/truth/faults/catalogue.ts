import { z } from 'zod';
import { inSeconds, selectionShape, slotNumber } from '../../files/input/values.js';
import type { FaultModel } from './fault.js';
import { ackLoss } from './models/ack-loss.js';
import { beaconLoss } from './models/beacon-loss.js';
import { clockDrift } from './models/clock-drift.js';
import { crash } from './models/crash.js';
import { csiDelay } from './models/csi-delay.js';
import { csiFreeze } from './models/csi-freeze.js';
import { csiNoise } from './models/csi-noise.js';
import { csiQuantize } from './models/csi-quantize.js';
import { jammer } from './models/jammer.js';
import { noiseTrace } from './models/noise-trace.js';
import { positionError } from './models/position-error.js';
import { positionFreeze } from './models/position-freeze.js';
import { reciprocityError } from './models/reciprocity-error.js';
import { rssiNoise } from './models/rssi-noise.js';

const MODELS = [
  csiDelay,
  csiFreeze,
  csiNoise,
  csiQuantize,
  reciprocityError,
  beaconLoss,
  positionError,
  positionFreeze,
  ackLoss,
  crash,
  jammer,
  noiseTrace,
  clockDrift,
  rssiNoise,
] as const;

const scopeShape = {
  from: slotNumber.default(0).describe('The first slot of the fault, warm-up counted'),
  until: slotNumber.optional().describe('The first slot after it; left out: it lasts'),
  fromSeconds: inSeconds,
  untilSeconds: inSeconds,
  ...selectionShape,
};

const customSchema = z.strictObject({
  type: z.literal('custom'),
  module: z.string().min(1).describe('A .ts or .js file whose default export is { create(options, context) }'),
  options: z.record(z.string(), z.json()).default({}),
  ...scopeShape,
});

type SchemaOf<Model> =
  Model extends FaultModel<infer Type, infer Shape>
    ? z.ZodObject<{ type: z.ZodLiteral<Type> } & Shape & typeof scopeShape, z.core.$strict>
    : never;
type BuiltInSchema = SchemaOf<(typeof MODELS)[number]>;

const builtInSchemas = MODELS.map(({ type, parameters }) =>
  z.strictObject({ type: z.literal(type), ...parameters, ...scopeShape }),
) as unknown as [BuiltInSchema, ...BuiltInSchema[]];

export const faultSchema = z.discriminatedUnion('type', [...builtInSchemas, customSchema]);

export type FaultSpec = z.infer<typeof faultSchema>;
export type FaultInput = z.input<typeof faultSchema>;

/** Undefined for a custom fault. */
export function modelOf({ type }: FaultSpec): FaultModel<string, z.ZodRawShape> | undefined {
  return MODELS.find((model) => model.type === type);
}
