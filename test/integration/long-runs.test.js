/** Needs clang. */

import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { grid, packetScenario } from '../support/packets.js';

const YEAR_SECONDS = 31_536_000;
const YEAR = {
  seconds: YEAR_SECONDS,
  traffic: { model: 'poisson', everySeconds: YEAR_SECONDS / 20 },
  mobility: { model: 'waypoint', speed: 0.1 },
  'channel.fading': { carrierHz: 2.4e9, dopplerHz: 1 },
  'channel.shadowing': { sigmaDb: 4, decorrelationDistance: 20 },
  faults: [
    { type: 'clock-drift', ppm: 40 },
    { type: 'crash', fraction: 0.3, fromSeconds: 2e7, untilSeconds: 2.1e7 },
  ],
};

test.serial(
  'a year of motion, fading, drift and crashes is the same in C and TypeScript, and on workers',
  async (t) => {
    const yearOf = (stack, workers) =>
      run(packetScenario(grid(3, 50), { ...YEAR, 'routing.stack': stack }), { workers });
    const results = [
      await yearOf('flood', 0),
      await yearOf('flood', 2),
      await yearOf(join(ROOT, 'agents/c/flood.c'), 0),
    ];
    t.true(results[0].messages.delivered > 100);
    for (const { fingerprint, messages } of results.slice(1))
      t.deepEqual([fingerprint, messages], [results[0].fingerprint, results[0].messages]);
  },
);

async function logOf(t, key, source, overrides) {
  const log = [];
  const file = join(folderWith(t, { 'late.c': source }), 'late.c');
  const onLog = ({ slot, text }) => log.push([slot, text]);
  await run(packetScenario(grid(2, 10), { seconds: YEAR_SECONDS, [key]: file, ...overrides }), { workers: 0, onLog });
  return log;
}

test.serial('firmware sleeps for most of a year, and both its clocks show it', async (t) => {
  const source = `#include <stdio.h>
#include <time.h>
#include "wanet_stack.h"
int main(void) {
  if (wanet_address() != 0) return 0;
  wanet_wait_until(30000000000016ull);
  printf("%llu %lld\\n", (unsigned long long)wanet_now_us(), (long long)time(0));
  return 0;
}`;
  t.deepEqual(await logOf(t, 'routing.stack', source), [[1_875_000_000_001, '30000000000016 30000000']]);
});

test.serial("an agent in C is told the slot's low 32 bits, and its library's clock does not wrap", async (t) => {
  const source = `#include <stdio.h>
#include <time.h>
#include "wanet.h"
void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) {
  if (slot > 0) printf("%u %lld\\n", slot, (long long)time(0));
}
int32_t wanet_choose(const wanet_view *view) { return 0; }`;
  const overrides = {
    'routing.options.beaconSeconds': 86_400,
    faults: [{ type: 'crash', nodes: ['0'], fromSeconds: 1, untilSeconds: 30_000_000.5 }],
  };
  const slot = 30_000_000.5 * 62_500;
  t.deepEqual(await logOf(t, 'routing.agent', source, overrides), [[slot, `${slot % 2 ** 32} 30000000`]]);
});
