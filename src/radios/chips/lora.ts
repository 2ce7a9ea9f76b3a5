import type { DataSheet } from './data-sheet.js';

export const LORA_CHIPS: Record<string, DataSheet> = {
  sx1276: { currents: { sendingMilliamps: 29, listeningMilliamps: 10.8, asleepMilliamps: 0.0002 } },
};
