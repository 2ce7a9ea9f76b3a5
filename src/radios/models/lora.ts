import { z } from 'zod';
import { toDecibels } from '../../math/radio.js';
import { LORA_CHIPS } from '../chips/lora.js';
import { twoAddresses } from '../frames/two-addresses.js';
import { listenBeforeTalk } from '../macs/csma.js';
import { intervalSlotsOf, withSleep } from '../macs/low-power.js';
import { loraPhy, slotSecondsOf, snrLimitDb } from '../phys/lora.js';
import { defineRadioModel } from '../radio.js';
import { LORA_PRESETS } from './lora-presets.js';

const THERMAL_NOISE_DBM_PER_HZ = -174;
/** Assumed. */
const NOISE_FIGURE_DB = 6;

/** As LoRaWAN's channels of 125 kHz lie. Wider ones lie farther apart. */
const CHANNEL_SPACING_HZ = 200_000;
const CHOICES = { spreadingFactor: { min: 7, max: 12, isWhole: true } };
const lacksFactor = {
  error: ({ input }: { input?: unknown }): string => `this radio has no spreading factor ${input}: it has 7 to 12`,
};

const parameters = {
  preset: z.enum(Object.keys(LORA_PRESETS)).optional().describe('Sets the next four keys as a mesh does'),
  spreadingFactor: z.int().min(7, lacksFactor).max(12, lacksFactor).default(7),
  bandwidthHz: z.number().min(7800).max(500_000).default(125_000),
  codingRate: z.int().min(5).max(8).default(5).describe('4/5 to 4/8'),
  preambleSymbols: z.int().min(6).max(65_535).default(8),
  captureDb: z.number().min(0).max(60).optional().describe('How far a frame must stay above all others. Default 6'),
  dutyCycle: z.number().min(1e-6).max(1).default(1).describe('The greatest share of the time that a node may send'),
  dutyWindowSeconds: z
    .number()
    .min(1)
    .max(1e6)
    .optional()
    .describe('The time over which dutyCycle is counted. Left out, it holds for each frame'),
};

export const lora = defineRadioModel({
  model: 'lora',
  parameters,
  chips: LORA_CHIPS,
  // Assumed: still nodes in slowly changing surroundings. The fading then holds for 3.8 s, a long frame at SF 12.
  defaultDopplerHz: 0.1,
  defaultTimes: { seconds: 3600, warmupSeconds: 60, everySeconds: 1800 },
  describe: ({ spreadingFactor, bandwidthHz, dutyCycle, dutyWindowSeconds }) => [
    `SF ${spreadingFactor}`,
    `${bandwidthHz / 1000} kHz`,
    ...(dutyCycle < 1 ? [`duty cycle ${Number((100 * dutyCycle).toPrecision(6))}%`] : []),
    ...(dutyCycle < 1 && dutyWindowSeconds ? [`counted over ${dutyWindowSeconds} s`] : []),
  ],
  // Free space at 868 MHz.
  defaultLinkBudget: ({ bandwidthHz }) => ({
    txPowerDbm: 13,
    lossAt1mDb: 31.2,
    noiseFloorDbm: Math.round(THERMAL_NOISE_DBM_PER_HZ + toDecibels(bandwidthHz) + NOISE_FIGURE_DB),
  }),
  defaultCcaDbm: ({ spreadingFactor }, noiseFloorDbm) => noiseFloorDbm + snrLimitDb(spreadingFactor),
  create({ spreadingFactor, dutyCycle, dutyWindowSeconds, ...modem }, txPowerDbm, wakeHz) {
    const intervalSlots = wakeHz && intervalSlotsOf(wakeHz, slotSecondsOf(modem.bandwidthHz));
    const phy = loraPhy(modem, intervalSlots);
    const tuning = { channel: 0, txPowerDbm, spreadingFactor };
    const csma = { ...listenBeforeTalk(phy, tuning, dutyCycle), dutyWindowSeconds };
    return {
      phy,
      framing: twoAddresses,
      mac: intervalSlots ? withSleep(csma, intervalSlots) : csma,
      tuning,
      choices: CHOICES,
      channelSpacingHz: Math.max(CHANNEL_SPACING_HZ, modem.bandwidthHz),
    };
  },
});
