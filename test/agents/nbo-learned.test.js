import test from 'ava';
import { run } from 'wanet';
import { RandomStream } from '#src/math/random.js';
import { contextFor, hostFor, viewOf } from '../support/agent-host.js';
import { ROOT } from '../support/cli.js';
import { near, nearShare } from '../support/expect.js';
import { small } from '../support/scenarios.js';

const CORRELATION = 0.9;
const UNSEEN_GAIN = 0.5615;
/** γ + σ² of the tests' network: ½ (2πp Γ(3/2))² + 0.01. */
const DISTURBANCE = 0.5 * (0.15 * Math.PI ** 1.5) ** 2 + 0.01;
const MEANS = [0.25, 1, 1, 1, 1, 1, 1, 1, 1, 4];

/** A router that has heard ten Gauss-Markov links with these lasting means, each in a third of the slots. */
async function trained(t, reference, slots = 6000) {
  const router = (await hostFor(t, reference)).create(contextFor());
  const stream = new RandomStream(1);
  const gaussian = () => Math.sqrt(stream.exponential()) * Math.cos(2 * Math.PI * stream.uniform());
  const channels = MEANS.map(() => [gaussian(), gaussian()]);
  router.onStart?.(0);
  for (let slot = 0; slot < slots; slot++) {
    for (const [address, h] of channels.entries()) {
      for (const part of [0, 1]) h[part] = CORRELATION * h[part] + Math.sqrt(1 - CORRELATION ** 2) * gaussian();
      const gain = MEANS[address] * (h[0] ** 2 + h[1] ** 2);
      if (stream.uniform() < 1 / 3) router.onBeacon({ slot, address, x: 1, y: 0, gain, bytes: new Uint8Array(8) });
    }
  }
  return router;
}

/** The gain behind a score, at distance 1. C's scores are in zone radii. */
function gainScored(router, unit, neighbour) {
  return DISTURBANCE * (2 ** (unit * router.score(viewOf([neighbour]), 0)) - 1);
}

for (const [reference, unit] of [
  ['nbo-learned', 1],
  [`${ROOT}agents/c/nbo-learned-fixed.c`, 4],
]) {
  const name = reference.split('/').at(-1);

  test(`${name} learns the trust c² at each age, and each link's mean`, async (t) => {
    const router = await trained(t, reference);
    for (const ageSlots of [1, 2, 3]) {
      const [low, high] = [1, 11].map((gain) => gainScored(router, unit, { address: 1, gain, ageSlots }));
      // About 700 pairs an age give a correlation to (1 − c⁴)·√2/√700, at most 0.04.
      near(t, (high - low) / 10, CORRELATION ** (2 * ageSlots), 0.12, `age ${ageSlots}`);
    }
    for (const address of [0, 9]) {
      // A mean over 256 beacons, about 80 of them independent, is good to 11%.
      const unseen = gainScored(router, unit, { address, gain: 100, ageSlots: 5000 });
      nearShare(t, unseen, UNSEEN_GAIN * MEANS[address], 0.4, `link ${address}`);
    }
  });

  test(`${name} trusts a fresh gain, and makes room for new links`, async (t) => {
    const router = await trained(t, reference, 300);
    nearShare(t, gainScored(router, unit, { address: 9, gain: 2 }), 2, 0.01);
    for (let address = 300; address > 10; address--) {
      router.onBeacon({ slot: 1000 - address, address, x: 1, y: 0, gain: 8, bytes: new Uint8Array(8) });
    }
    const [forgotten, stranger, recent] = [9, 999, 11].map((address) =>
      gainScored(router, unit, { address, ageSlots: 5000 }),
    );
    t.is(forgotten, stranger);
    nearShare(t, recent / stranger, 8 ** (1 / 3), 0.02, 'one beacon is believed a third');
  });
}

test('nbo-learned takes no notice of the assumed Doppler frequency', async (t) => {
  const fingerprintAt = async (dopplerHz) =>
    (await run(small({ 'routing.agent': 'nbo-learned', 'knowledge.assume.dopplerHz': dopplerHz }))).fingerprint;
  t.is(await fingerprintAt(1), await fingerprintAt(200));
});
