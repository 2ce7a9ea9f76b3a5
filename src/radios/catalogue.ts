import { z } from 'zod';
import { decibels, defaultModel, selectionShape } from '../files/input/values.js';
import { ieee80211 } from './models/ieee80211.js';
import { ieee802154 } from './models/ieee802154.js';
import { lora } from './models/lora.js';
import type { LinkBudget, PacketRadio, RadioModel } from './radio.js';

const MODELS = [ieee802154, lora, ieee80211] as const;

export const PACKET_MODELS: string[] = MODELS.map(({ model }) => model);
/** For the tools that need a packet radio and are given none. */
export const DEFAULT_RADIO = { model: ieee802154.model };

const milliamps = z.number().min(0).max(1e6);

/** The keys that every packet radio has. Those left out come from the chip, or else from the model. */
const sharedShape = {
  channel: z.int().optional().describe('Every node starts on it, unless its group has another'),
  groups: z
    .array(
      z.strictObject({
        txPowerDbm: decibels.optional(),
        antennaGainDb: z.number().min(-100).max(100).optional().describe('For sending and for receiving'),
        channel: z.int().optional(),
        spreadingFactor: z.int().optional(),
        sleep: z.literal('off').optional().describe('These nodes keep listening'),
        ...selectionShape,
      }),
    )
    .optional()
    .describe('Other settings for some nodes; a later group wins'),
  sleep: z
    .union([
      z.strictObject({ wakeHz: z.number().min(0.01).max(1000).default(8).describe('Checks of the channel a second') }),
      z.literal('off'),
    ])
    .optional()
    .describe('Low-power listening'),
  cca: z.enum(['peak', 'end', 'off']).default('peak').describe('When carrier sense looks at the power'),
  ccaDbm: decibels.optional().describe('The channel is busy from this power on'),
  queueFrames: z.int().min(1).default(16).describe('Frames that the MAC holds'),
  sensitivityDbm: decibels.optional().describe('Weaker frames are not received'),
  wakeSeconds: z.number().min(0).max(1).optional().describe('From sleep until the radio can listen or send'),
  retuneSeconds: z.number().min(0).max(1).optional().describe('To change the channel or the spreading factor'),
  supplyVolts: z.number().positive().max(1000).default(3),
  sendingMilliamps: milliamps.optional().describe("At the run's own power"),
  listeningMilliamps: milliamps.optional(),
  asleepMilliamps: milliamps.optional(),
  rssi: z
    .strictObject({
      stepDb: z.number().min(0).max(100).optional().describe('Readings are multiples of this'),
      floorDbm: decibels.optional().describe('No reading is lower'),
      snrStepDb: z.number().min(0).max(100).optional().describe('SNRs are multiples of this. The default is stepDb'),
      maxSnrDb: decibels.optional().describe('No SNR is higher'),
      includesNoise: z.boolean().optional().describe("A frame's RSSI is its signal plus the noise"),
      maxOffsetDb: z
        .number()
        .min(0)
        .max(100)
        .optional()
        .describe("Each node's lasting offset is uniform within ± this"),
      offsetsDb: z.record(z.string(), decibels).optional().describe('The offsets of some nodes, by id'),
    })
    .optional()
    .describe('What is wrong with the signal strength that a node reads'),
};

type SchemaOf<Model> =
  Model extends RadioModel<infer Name, infer Shape>
    ? z.ZodObject<
        { model: z.ZodLiteral<Name>; chip: z.ZodOptional<z.ZodString> } & Shape & typeof sharedShape,
        z.core.$strict
      >
    : never;
type PacketSchema = SchemaOf<(typeof MODELS)[number]>;

const packetSchemas = MODELS.map(({ model, parameters, chips }) =>
  z.strictObject({
    model: z.literal(model),
    chip: z.enum(Object.keys(chips)).optional(),
    ...parameters,
    ...sharedShape,
  }),
) as unknown as PacketSchema[];

export const radioSchema = z.discriminatedUnion('model', [
  z.strictObject({ model: defaultModel('ideal') }),
  ...packetSchemas,
]);

export type RadioSettings = z.infer<typeof radioSchema>;
export type PacketRadioSettings = z.infer<PacketSchema>;

export function isPacketRadio(settings: RadioSettings | undefined): settings is PacketRadioSettings {
  return settings !== undefined && settings.model !== 'ideal';
}

export function radioModelOf({ model }: PacketRadioSettings): RadioModel<string, z.ZodRawShape> {
  return MODELS.find((candidate) => candidate.model === model) as RadioModel<string, z.ZodRawShape>;
}

export const wakeHzOf = ({ sleep }: PacketRadioSettings): number | undefined =>
  sleep === 'off' ? undefined : sleep?.wakeHz;

/** Without the run's link budget, the tuning has the model's default power. */
export function createRadio(settings: PacketRadioSettings, budget?: LinkBudget): PacketRadio {
  const model = radioModelOf(settings);
  const radio = model.create(settings, (budget ?? model.defaultLinkBudget(settings)).txPowerDbm, wakeHzOf(settings));
  const txPowerDbm = settings.chip === undefined ? undefined : model.chips[settings.chip].powersDbm;
  const { channel = radio.tuning.channel } = settings;
  return { ...radio, tuning: { ...radio.tuning, channel }, choices: { ...radio.choices, txPowerDbm } };
}
