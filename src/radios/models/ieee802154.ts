import { z } from 'zod';
import { fromDecibels } from '../../math/radio.js';
import { IEEE802154_CHIPS } from '../chips/ieee802154.js';
import { ieee802154Framing } from '../frames/ieee802154.js';
import { IEEE802154_CSMA } from '../macs/csma.js';
import { CONTIKIMAC_TRAIN, intervalSlotsOf, withSleep } from '../macs/low-power.js';
import { oqpskPhy } from '../phys/oqpsk.js';
import { defineRadioModel } from '../radio.js';

export const ieee802154 = defineRadioModel({
  model: 'ieee802154',
  parameters: {
    interferenceWeightDb: z
      .number()
      .min(-30)
      .max(30)
      .optional()
      .describe('Other frames count this much stronger than noise of their power'),
  },
  chips: IEEE802154_CHIPS,
  defaultTimes: { seconds: 60, warmupSeconds: 10, everySeconds: 30 },
  // As ns-3's lr-wpan and log-distance models have them. Carrier sense is 10 dB above its sensitivity.
  defaultLinkBudget: () => ({ txPowerDbm: 0, lossAt1mDb: 46.7, noiseFloorDbm: -106.99 }),
  defaultCcaDbm: () => -96.58,
  create({ interferenceWeightDb = 0 }, txPowerDbm, wakeHz) {
    const phy = oqpskPhy(fromDecibels(interferenceWeightDb));
    return {
      phy,
      framing: ieee802154Framing,
      mac: wakeHz
        ? withSleep(IEEE802154_CSMA, intervalSlotsOf(wakeHz, phy.slotSeconds), CONTIKIMAC_TRAIN)
        : IEEE802154_CSMA,
      tuning: { channel: 26, txPowerDbm },
      choices: { channel: { min: 11, max: 26, isWhole: true } },
    };
  },
});
