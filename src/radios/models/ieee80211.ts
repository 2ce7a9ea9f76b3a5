import { z } from 'zod';
import { IEEE80211_CHIPS } from '../chips/ieee80211.js';
import { ieee80211Framing } from '../frames/ieee80211.js';
import { OFDM_DCF } from '../macs/dcf.js';
import { OFDM_RATES_MBPS, ofdm } from '../phys/ofdm.js';
import { defineRadioModel } from '../radio.js';

/** The least that the standard asks a receiver to detect. */
const DETECTION_DBM = -82;

const isRate = (mbps: number): boolean => OFDM_RATES_MBPS.some((rate) => rate === mbps);

export const ieee80211 = defineRadioModel({
  model: 'ieee80211',
  parameters: {
    rateMbps: z
      .number()
      .refine(isRate, `must be one of ${OFDM_RATES_MBPS.join(', ')}`)
      .meta({ enum: [...OFDM_RATES_MBPS] })
      .default(6)
      .describe('The rate of `fixed`, and of broadcasts'),
    rateControl: z
      .string()
      .min(1)
      .default('aarf')
      .describe('fixed, aarf, snr or snr-aged; or a path to .ts, .js, .c, .cpp or .wasm'),
    rateMarginDb: z.number().min(0).max(60).default(0).describe('The room that choices of rate leave for interference'),
  },
  chips: IEEE80211_CHIPS,
  defaultTimes: { seconds: 60, warmupSeconds: 10, everySeconds: 1 },
  describe: ({ rateMbps, rateControl }) =>
    rateControl === 'fixed' ? [`${rateMbps} Mb/s`] : [`rate control: ${rateControl}`, `broadcasts at ${rateMbps} Mb/s`],
  // Free space at 5.15 GHz, and a noise figure of 7 dB: ns-3's defaults.
  defaultLinkBudget: () => ({ txPowerDbm: 16, lossAt1mDb: 46.7, noiseFloorDbm: -93.97 }),
  defaultCcaDbm: () => DETECTION_DBM,
  defaultSensitivityDbm: DETECTION_DBM,
  create: ({ rateMbps, rateControl, rateMarginDb }, txPowerDbm) => ({
    phy: ofdm,
    framing: ieee80211Framing,
    mac: OFDM_DCF,
    tuning: { channel: 36, txPowerDbm, rateMbps },
    choices: { channel: { min: 1, max: 196, isWhole: true }, rateMbps: OFDM_RATES_MBPS },
    rateControl,
    rateMarginDb,
  }),
});
