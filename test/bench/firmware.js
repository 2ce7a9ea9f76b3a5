/** The flooding stack as WebAssembly beside its TypeScript twin: 1,000 nodes, each run in a process of its own. */

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { run } from 'wanet';

const SELF = fileURLToPath(import.meta.url);
const C = fileURLToPath(new URL('../../agents/c/flood.c', import.meta.url));
const [NODES, ROUNDS] = [1000, 2];

/** Set-up included. */
async function measure(stack) {
  const before = process.cpuUsage();
  const scenario = {
    seconds: 10,
    warmupSeconds: 0,
    topology: { poisson: { meanNodes: NODES, exactCount: true, density: 0.0005, wrap: false } },
    radio: { model: 'ieee802154' },
    channel: { alpha: 3, fading: { model: 'none' } },
    routing: { stack },
    traffic: { model: 'poisson', everySeconds: 200 },
  };
  const { fingerprint, mac } = await run(scenario, { workers: 0 });
  const { user, system } = process.cpuUsage(before);
  const peakMegabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  return { cpuSeconds: (user + system) / 1e6, peakMegabytes, fingerprint, frames: mac.sent };
}

if (process.argv[2]) console.log(JSON.stringify(await measure(process.argv[2])));
else {
  const best = new Map();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, stack] of Object.entries({ 'flood.ts': 'flood', 'flood.c': C })) {
      const taken = JSON.parse(execFileSync(process.execPath, [SELF, stack], { encoding: 'utf8' }));
      if (!(best.get(name)?.cpuSeconds < taken.cpuSeconds)) best.set(name, taken);
    }
  }
  console.log(`${NODES} nodes, CPU time with set-up, best of ${ROUNDS}`);
  for (const [name, { cpuSeconds, peakMegabytes, fingerprint, frames }] of best) {
    const ratio = (cpuSeconds / best.get('flood.ts').cpuSeconds).toFixed(2);
    console.log(
      `  ${name.padEnd(9)} ${cpuSeconds.toFixed(2)} s, ${ratio}×; peak ${Math.round(peakMegabytes)} MB; ${frames} frames; ${fingerprint}`,
    );
  }
}
