/** What the defaults and other settings cost beside the matched workload, at 1,000 nodes in one thread. */

import { fastestOf, MATCHED, measure, whole } from './measure.js';

const SETTINGS = {
  'matched workload': MATCHED,
  'defaults (jakes, nbo, saturated)': {},
  'defaults, gauss-markov 0.99': { 'channel.fading': { model: 'gauss-markov', correlation: 0.99 } },
  'defaults, α = 3.5': { 'channel.alpha': 3.5 },
  'defaults, waypoint mobility': { 'mobility.model': 'waypoint' },
  'defaults, so': { 'routing.agent': 'so' },
};

const measured = fastestOf(
  3,
  Object.values(SETTINGS).map((overrides) => () => measure(1000, 1000, overrides)),
);
for (const [index, name] of Object.keys(SETTINGS).entries()) {
  const { perCpuSecond } = measured[index];
  console.log(
    `${name}: ${whole(perCpuSecond)} node-slots/s, ${(measured[0].perCpuSecond / perCpuSecond).toFixed(2)}× the matched cost`,
  );
}
