import test from 'ava';
import { compare } from 'wanet';
import { ROOT } from '../support/cli.js';
import { nearShare } from '../support/expect.js';
import { torus } from '../support/scenarios.js';

const IN_C = `${ROOT}agents/c/nbo-learned-fixed.c`;

/** All agents meet the same air, so a ratio of two is good to about 0.3%. */
async function adorpsOf(agents, overrides) {
  const scenario = torus(100, { warmupSlots: 1500, slots: 1500, 'traffic.model': 'none', ...overrides });
  return Object.values(await compare(scenario, agents, { workers: 0 })).map(({ adorp }) => adorp.mean);
}

for (const dopplerHz of [1, 20, 200]) {
  test.serial(`at ${dopplerHz} Hz, nbo-learned is within 2% of a truthfully told nbo-aged, and above nn`, async (t) => {
    const channel = { 'channel.fading.dopplerHz': dopplerHz };
    const [aged, nn] = await adorpsOf(['nbo-aged', 'nn'], channel);
    const [learned] = await adorpsOf(['nbo-learned'], { ...channel, 'knowledge.assume.dopplerHz': 8 });
    nearShare(t, learned, aged, 0.02);
    t.true(learned > nn);
  });
}

test.serial('told 8 Hz at a true 100 Hz, nbo-aged falls below nn', async (t) => {
  const overrides = { warmupSlots: 200, 'channel.fading.dopplerHz': 100, 'knowledge.assume.dopplerHz': 8 };
  const [aged, nn] = await adorpsOf(['nbo-aged', 'nn'], overrides);
  t.true(aged < 0.98 * nn);
});

test.serial('under shadowing, nbo-learned beats the others, in C as in TypeScript', async (t) => {
  const overrides = { 'channel.fading.dopplerHz': 100, 'channel.shadowing.sigmaDb': 6 };
  const [learned, inC, ...others] = await adorpsOf(['nbo-learned', IN_C, 'nbo', 'nbo-aged', 'nn'], overrides);
  nearShare(t, inC, learned, 0.005);
  t.true(learned > 1.03 * Math.max(...others));
});
