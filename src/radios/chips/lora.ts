/** docs/chips.md names the source of each figure, or marks it as assumed. */

import { type DataSheet, wholeDbm } from './data-sheet.js';

const SNR_REGISTER = { snrStepDb: 0.25, maxSnrDb: 10 };

/** From −9 dBm on, in steps of 1 dB, with the DC-DC converter: Semtech's ral_sx126x_bsp.c. */
const SX1262_MILLIAMPS = [
  24, 25.4, 26.7, 28, 30.6, 31.9, 33.2, 35.7, 38.2, 40.6, 42.9, 46.2, 48.2, 51.8, 54.1, 57, 60.3, 63.5, 67.1, 70.5,
  74.2, 78.4, 83.5, 89.3, 92.4, 94.5, 95.4, 97.5, 100.1, 103.8, 109.1, 117.9,
];

export const LORA_CHIPS: Record<string, DataSheet> = {
  sx1276: {
    currents: { listeningMilliamps: 10.8, asleepMilliamps: 0.0002 },
    // biome-ignore format: a table
    sendingCurve: [[7, 20], [13, 29], [17, 87], [20, 120]],
    powersDbm: wholeDbm(-4, 20),
    wakeSeconds: 250e-6,
    retuneSeconds: 60e-6,
    // Below the noise its drivers add the SNR to the register, so a stack reads the signal alone.
    rssi: SNR_REGISTER,
  },
  sx1262: {
    currents: { listeningMilliamps: 4.6, asleepMilliamps: 0.0006 },
    sendingCurve: SX1262_MILLIAMPS.map((milliamps, step) => [step - 9, milliamps]),
    powersDbm: wholeDbm(-9, 22),
    wakeSeconds: 340e-6,
    retuneSeconds: 60e-6,
    rssi: { ...SNR_REGISTER, includesNoise: true },
  },
};
