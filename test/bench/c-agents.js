/** What users' code costs beside the built-in nbo, in CPU time on one thread. */

import { fileURLToPath } from 'node:url';
import { run } from 'wanet';

const C = fileURLToPath(new URL('../../agents/c/nbo-fixed.c', import.meta.url));
const MODULE = fileURLToPath(new URL('../../agents/nbo.ts', import.meta.url));
const ROUNDS = 3;

/** Set-up included. */
async function measure(agent, meanNodes, slots) {
  const before = process.cpuUsage();
  const scenario = {
    slots,
    warmupSlots: 100,
    topology: { poisson: { meanNodes, exactCount: true } },
    routing: { agent },
  };
  const result = await run(scenario, { workers: 0 });
  const { user, system } = process.cpuUsage(before);
  return { result, cpuSeconds: (user + system) / 1e6 };
}

async function compare(agents, meanNodes, slots, rounds) {
  const best = new Map();
  for (let round = 0; round < rounds; round++) {
    for (const [name, agent] of Object.entries(agents)) {
      const measured = await measure(agent, meanNodes, slots);
      if (!(best.get(name)?.cpuSeconds < measured.cpuSeconds)) best.set(name, measured);
    }
  }
  const builtIn = best.get('nbo');
  console.log(`${builtIn.result.nodes} nodes, ${slots} slots after warm-up, best of ${rounds}`);
  for (const [name, { result, cpuSeconds }] of best) {
    const time = `${cpuSeconds.toFixed(2)} s, ${(cpuSeconds / builtIn.cpuSeconds).toFixed(2)}× nbo's`;
    const share = ((100 * result.adorp.mean) / builtIn.result.adorp.mean).toFixed(2);
    console.log(
      `  ${name.padEnd(12)} ${time}; set-up ${result.timing.setupSeconds.toFixed(2)} s; ${share}% of its ADORP`,
    );
  }
}

await compare({ nbo: 'nbo', 'nbo-fixed.c': C, 'nbo.ts': MODULE }, 1000, 500, ROUNDS);
await compare({ nbo: 'nbo', 'nbo-fixed.c': C }, 10_000, 100, 2);
