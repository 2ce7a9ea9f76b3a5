/** The audit's error on one Rayleigh link, where a unicast follows each reading by a known time. */

import { near, SIGMAS } from './expect.js';

export const LAG_SECONDS = 0.1;
const PERIOD_SECONDS = 1;
/** The beacon's airtime, and the mean backoff with its sensing and turnaround. */
const MAC_SECONDS = 0.000576 + 0.00144;

/**
 * [name, 2π f τ, rms error in dB]. J₀ is 0 at 2.4048 and √0.91 at 0.4317. The logarithms of two Rayleigh powers have the
 * variance π²/6 and the covariance Li₂(c²), so their difference has the rms (10/ln 10) √(2 (π²/6 − Li₂(c²))).
 */
export const CORRELATIONS = [
  ['0', 2.4048, 7.88],
  ['√0.91', 0.4317, 3.47],
  ['1', 0, 0],
];

export const auditedLink = (phase, seconds) => ({
  seconds: seconds * PERIOD_SECONDS,
  'channel.fading': { model: 'jakes', dopplerHz: phase / (2 * Math.PI * (LAG_SECONDS + MAC_SECONDS)) },
});

/** An rms has the standard error √((kurtosis − 1) / 4n) of itself, and these errors' kurtosis is under 12. */
export function errorIs(t, { unicasts, gainErrorDb, meanAgeSeconds }, expectedDb) {
  near(t, gainErrorDb, expectedDb, SIGMAS * expectedDb * Math.sqrt(11 / (4 * unicasts)), 'the error');
  near(t, meanAgeSeconds, LAG_SECONDS + MAC_SECONDS, 0.002, 'the age');
}
