/** What low-power listening costs to emulate: an idle day, and an hour of `collect` beside radios that stay awake. */

import { run } from 'wanet';
import { sleepingGrid } from '../support/sleeping-grid.js';

const HOUR = { seconds: 3600 };
/** `flood` sends nothing of its own. */
const IDLE = { seconds: 86_400, 'routing.stack': 'flood', traffic: { model: 'none' } };

for (const [name, overrides] of [
  ['an idle day', IDLE],
  ['an hour awake', { ...HOUR, 'radio.sleep': 'off' }],
  ['an hour asleep', HOUR],
]) {
  const before = process.cpuUsage();
  const { deliveryRatio, energy, delaySeconds, perNode } = await run(sleepingGrid(overrides), { workers: 0 });
  const { user, system } = process.cpuUsage(before);
  const mostMilliwatts = 3 * Math.max(...perNode.map(({ meanMilliamps }) => meanMilliamps));
  const messages =
    deliveryRatio === null ? '' : `, ${100 * deliveryRatio}% delivered in ${delaySeconds.mean.toFixed(3)} s`;
  console.log(
    `${name}: ${((user + system) / 1e6).toFixed(2)} s of CPU, ${energy.meanMilliwatts.toFixed(3)} mW a node, at most ${mostMilliwatts.toFixed(2)}${messages}`,
  );
}
