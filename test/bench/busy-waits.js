/** One firmware that waits in four ways, on 25 nodes for a minute. The build is not timed. */

import { fileURLToPath } from 'node:url';
import { createEmulation } from 'wanet';

const STYLES = ['wanet_wait_until', 'wanet_spin_until', 'loops on the clock', 'and on the radio'];
const ROUNDS = 3;

async function measure(style) {
  const scenario = {
    seconds: 60,
    warmupSeconds: 0,
    topology: { poisson: { meanNodes: 25, exactCount: true, density: 0.0005, wrap: false } },
    radio: { model: 'ieee802154' },
    channel: { alpha: 3, fading: { model: 'none' } },
    routing: { stack: fileURLToPath(new URL('busy-waits.c', import.meta.url)), c: { defines: { STYLE: style } } },
    traffic: { model: 'none' },
  };
  const emulation = await createEmulation(scenario, { workers: 0 });
  const before = process.cpuUsage();
  await emulation.step(emulation.totalSlots);
  const { user, system } = process.cpuUsage(before);
  const { mac } = await emulation.result();
  await emulation.close();
  return { cpuSeconds: (user + system) / 1e6, frames: mac.sent };
}

const best = [];
for (let round = 0; round < ROUNDS; round++) {
  for (const style of STYLES.keys()) {
    const taken = await measure(style);
    if (!(best[style]?.cpuSeconds < taken.cpuSeconds)) best[style] = taken;
  }
}
console.log(`CPU time, best of ${ROUNDS}`);
for (const [style, { cpuSeconds, frames }] of best.entries()) {
  const ratio = (cpuSeconds / best[0].cpuSeconds).toFixed(2);
  console.log(`  ${STYLES[style].padEnd(18)} ${cpuSeconds.toFixed(2)} s, ${ratio}×; ${frames} frames`);
}
