import { IEEE802154_CHIPS } from '../chips/ieee802154.js';
import { ieee802154Framing } from '../frames/ieee802154.js';
import { IEEE802154_CSMA } from '../macs/csma.js';
import { oqpsk } from '../phys/oqpsk.js';
import { defineRadioModel } from '../radio.js';

export const ieee802154 = defineRadioModel({
  model: 'ieee802154',
  parameters: {},
  chips: IEEE802154_CHIPS,
  defaultTimes: { seconds: 60, warmupSeconds: 10, everySeconds: 30 },
  defaultLinkBudget: () => ({ txPowerDbm: 0, lossAt1mDb: 46.7, noiseFloorDbm: -106.99 }),
  defaultCcaDbm: () => -96.58,
  create: (_, txPowerDbm) => ({
    phy: oqpsk,
    framing: ieee802154Framing,
    mac: IEEE802154_CSMA,
    tuning: { channel: 26, txPowerDbm },
  }),
});
