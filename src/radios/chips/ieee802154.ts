import type { DataSheet } from './data-sheet.js';

export const IEEE802154_CHIPS: Record<string, DataSheet> = {
  cc2420: {
    currents: { sendingMilliamps: 17.4, listeningMilliamps: 18.8, asleepMilliamps: 0.02 },
    rssi: { stepDb: 1 },
  },
  at86rf231: {
    currents: { sendingMilliamps: 14, listeningMilliamps: 12.3, asleepMilliamps: 0.00002 },
    sensitivityDbm: -101,
    rssi: { stepDb: 1, floorDbm: -91, maxOffsetDb: 5 },
  },
};
