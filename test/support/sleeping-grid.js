import { grid, packetScenario } from './packets.js';

/** 7 × 7 nodes that wake at 8 Hz, and each send a message a minute to a corner. */
export const sleepingGrid = (overrides = {}, spacing = 55) =>
  packetScenario(grid(7, spacing), {
    warmupSeconds: 120,
    'radio.sleep': { wakeHz: 8 },
    'routing.stack': 'collect',
    traffic: { model: 'poisson', to: '0', everySeconds: 60, drainSeconds: 10 },
    ...overrides,
  });
