/** Times one scenario in a process of its own, so that no measurement inherits another's heap or compiled code. */

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const SELF = fileURLToPath(import.meta.url);

/** ns-3's workload: density 1, no wrap, α = 4, p = 0.15, iid fading, beacons, nn, no traffic. */
export const MATCHED = {
  'topology.poisson.wrap': false,
  'channel.fading.model': 'iid',
  'routing.agent': 'nn',
  'traffic.model': 'none',
};

/** Set-up and the warm-up, in which the tables fill, are left out of the times, and are in the peak memory. */
export function measure(nodes, slots, overrides = {}, workers = 0, library = 'wanet') {
  const request = JSON.stringify({ nodes, slots, overrides, workers, library });
  return JSON.parse(execFileSync(process.execPath, [SELF, request], { encoding: 'utf8' }));
}

/** Takes the measurements in turn, several times over, and keeps each one's fastest: noise only ever adds time. */
export function fastestOf(rounds, measurements, speed = 'perCpuSecond') {
  const best = [];
  for (let round = 0; round < rounds; round++) {
    for (const [index, take] of measurements.entries()) {
      const taken = take();
      if (!(best[index]?.[speed] > taken[speed])) best[index] = taken;
    }
  }
  return best;
}

export const whole = (value) => Math.round(value).toLocaleString('en-US');

if (process.argv[1] === SELF) {
  const { nodes, slots, overrides, workers, library } = JSON.parse(process.argv[2]);
  const { createEmulation, withOverrides } = await import(library);
  const scenario = withOverrides({ slots, topology: { poisson: { meanNodes: nodes, exactCount: true } } }, overrides);
  const emulation = await createEmulation(scenario, { workers });
  await emulation.step(scenario.warmupSlots);
  const [cpuBefore, startedAt] = [process.cpuUsage(), performance.now()];
  await emulation.step(slots);
  const [{ user, system }, wallSeconds] = [process.cpuUsage(cpuBefore), (performance.now() - startedAt) / 1000];
  const { adorp, area, transmissions, fingerprint, timing } = await emulation.result();
  await emulation.close();
  console.log(
    JSON.stringify({
      perCpuSecond: (nodes * slots * 1e6) / (user + system),
      perWallSecond: (nodes * slots) / wallSeconds,
      peakMegabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
      progressPerTransmission: (adorp.mean * area * slots) / transmissions.sent,
      setupSeconds: timing.setupSeconds,
      fingerprint,
    }),
  );
}
