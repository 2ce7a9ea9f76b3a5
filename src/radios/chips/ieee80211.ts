import type { DataSheet } from './data-sheet.js';

export const IEEE80211_CHIPS: Record<string, DataSheet> = {
  /** Halperin et al., "Demystifying 802.11n power consumption", at 3 V, as ns-3's WifiRadioEnergyModel quotes them. */
  generic: { currents: { sendingMilliamps: 380, listeningMilliamps: 273, asleepMilliamps: 33 } },
};
