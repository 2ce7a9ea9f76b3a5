/** One firmware that waits in four ways, on 25 nodes. The four take turns, and the first round is not timed. */

import { fileURLToPath } from 'node:url';
import { createEmulation } from 'wanet';

const STYLES = ['wanet_wait_until', 'wanet_spin_until', 'loops on the clock', 'and on the radio'];
const ROUNDS = 11;

function emulationOf(style) {
  const scenario = {
    seconds: 20 * (ROUNDS + 1),
    warmupSeconds: 0,
    topology: { poisson: { meanNodes: 25, exactCount: true, density: 0.0005, wrap: false } },
    radio: { model: 'ieee802154' },
    channel: { alpha: 3, fading: { model: 'none' } },
    routing: { stack: fileURLToPath(new URL('busy-waits.c', import.meta.url)), c: { defines: { STYLE: style } } },
    traffic: { model: 'none' },
  };
  return createEmulation(scenario, { workers: 0 });
}

async function cpuSecondsOfRound(emulation) {
  const before = process.cpuUsage();
  await emulation.step(emulation.totalSlots / (ROUNDS + 1));
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const emulations = [];
for (const style of STYLES.keys()) emulations.push(await emulationOf(style));
for (const emulation of emulations) await cpuSecondsOfRound(emulation);
const best = STYLES.map(() => Number.POSITIVE_INFINITY);
for (let round = 0; round < ROUNDS; round++)
  for (const style of STYLES.keys()) best[style] = Math.min(best[style], await cpuSecondsOfRound(emulations[style]));

console.log(`CPU time for 20 s, best of ${ROUNDS}`);
for (const [style, emulation] of emulations.entries()) {
  const { mac } = await emulation.result();
  await emulation.close();
  const ratio = (best[style] / best[0]).toFixed(2);
  console.log(`  ${STYLES[style].padEnd(18)} ${best[style].toFixed(3)} s, ${ratio}×; ${mac.sent} frames`);
}
