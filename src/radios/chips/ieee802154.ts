/** docs/chips.md names the source of each figure, or marks it as assumed. */

import { type DataSheet, wholeDbm } from './data-sheet.js';

/** Fitted to collisions on the nRF52840 (Jacob and others, CPS-IoTBench 2020), and assumed for the other chips. */
const interferenceWeightDb = 2.2;

export const IEEE802154_CHIPS: Record<string, DataSheet> = {
  cc2420: {
    currents: { listeningMilliamps: 18.8, asleepMilliamps: 0.02 },
    // biome-ignore format: a table
    sendingCurve: [[-25, 8.5], [-15, 9.9], [-10, 11.2], [-7, 12.5], [-5, 13.9], [-3, 15.2], [-1, 16.5], [0, 17.4]],
    powersDbm: [-25, -15, -10, -7, -5, -3, -1, 0],
    sensitivityDbm: -95,
    ccaDbm: -77,
    interferenceWeightDb,
    wakeSeconds: 192e-6,
    retuneSeconds: 192e-6,
    rssi: { stepDb: 1 },
  },
  at86rf231: {
    currents: { listeningMilliamps: 12.3, asleepMilliamps: 0.00002 },
    // biome-ignore format: a table
    sendingCurve: [[-17, 7.4], [0, 11.6], [3, 14]],
    powersDbm: [-17, -12, -9, -7, ...wholeDbm(-5, 0), 0.7, 1.3, 1.8, 2.3, 2.8, 3],
    sensitivityDbm: -101,
    ccaDbm: -77,
    interferenceWeightDb,
    wakeSeconds: 380e-6,
    retuneSeconds: 11e-6,
    rssi: { stepDb: 1, floorDbm: -91, maxOffsetDb: 5 },
  },
  nrf52840: {
    currents: { listeningMilliamps: 4.6, asleepMilliamps: 0.0015 },
    // biome-ignore format: a table
    sendingCurve: [[-40, 2.3], [-20, 2.7], [-16, 2.8], [-12, 3], [-8, 3.3], [-4, 3.1], [0, 4.8], [4, 9.6], [8, 14.8]],
    powersDbm: [-40, -20, -16, -12, -8, -4, 0, ...wholeDbm(2, 8)],
    sensitivityDbm: -100,
    ccaDbm: -75,
    interferenceWeightDb,
    wakeSeconds: 40e-6,
    retuneSeconds: 40e-6,
    rssi: { stepDb: 1 },
  },
};
