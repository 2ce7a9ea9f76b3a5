import test from 'ava';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { meanIs } from '../../support/expect.js';

const LINKS = 30_000;

/** J₀(x) = (1/π) ∫ cos(x sin θ) dθ, by the midpoint rule. */
function besselJ0(x) {
  let sum = 0;
  for (let step = 0.5; step < 2000; step++) sum += Math.cos(x * Math.sin((Math.PI * step) / 2000));
  return sum / 2000;
}

/** `bias` is the known gap between 64 sinusoids and a Gaussian: 0.75/32 in E g². */
const CASES = [
  { law: { model: 'iid' }, correlationAt: () => 0, bias: 0 },
  { law: { model: 'gauss-markov', correlation: 0.95 }, correlationAt: (lag) => 0.95 ** lag, bias: 0 },
  { law: { model: 'gauss-markov', correlation: 0.3 }, correlationAt: (lag) => 0.3 ** lag, bias: 0 },
  {
    law: { model: 'jakes', cyclesPerSlot: 0.008 },
    correlationAt: (lag) => besselJ0(2 * Math.PI * 0.008 * lag),
    bias: 0.024,
  },
  {
    law: { model: 'jakes', cyclesPerSlot: 0.7 },
    correlationAt: (lag) => besselJ0(2 * Math.PI * 0.7 * lag),
    bias: 0.024,
  },
];

const fadingFor = (law) => new Fading(simdKernel(LINKS + 2), law, 1, LINKS + 2);
const gainsAt = (fading, slot) => Array.from({ length: LINKS }, (_, node) => fading.gainOf(node, node + 1, slot));

for (const { law, correlationAt, bias } of CASES) {
  const name = JSON.stringify(law);

  test(`${name}: gains are unit exponential, by Kolmogorov and Smirnov`, (t) => {
    const sorted = gainsAt(fadingFor(law), 12_345).sort((a, b) => a - b);
    const distance = Math.max(...sorted.map((gain, rank) => Math.abs(-Math.expm1(-gain) - (rank + 0.5) / LINKS)));
    // The critical value at 1 in 10,000.
    t.true(distance < 2.23 / Math.sqrt(LINKS), `distance ${distance}`);
    meanIs(t, sorted, 1);
  });

  test(`${name}: the covariance of the gain over k slots is the squared correlation of h`, (t) => {
    const fading = fadingFor(law);
    for (const [start, lag] of [
      [0, 1],
      [-3, 5],
      [1000, 20],
      [4090, 48],
      [999_999_000, 76],
      [7, 400],
    ]) {
      const [before, after] = [gainsAt(fading, start), gainsAt(fading, start + lag)];
      const products = before.map((gain, link) => (gain - 1) * (after[link] - 1));
      meanIs(t, products, correlationAt(lag) ** 2, `lag ${lag}`, bias);
    }
  });

  test(`${name}: a link is the same both ways, and independent of the next`, (t) => {
    const fading = fadingFor(law);
    const gains = gainsAt(fading, 77);
    t.true(gains.every((gain, node) => gain === fading.gainOf(node + 1, node, 77)));
    meanIs(
      t,
      gains.slice(1).map((gain, link) => (gain - 1) * (gains[link] - 1)),
      0,
    );
  });

  test(`${name}: over time a single link averages 1`, (t) => {
    const fading = fadingFor(law);
    for (const node of [0, 1, 2])
      meanIs(
        t,
        Array.from({ length: 3000 }, (_, step) => fading.gainOf(node, 9, 10_007 * step)),
        1,
      );
  });
}

test('a correlation of 1, or no Doppler, freezes the channel at Rayleigh gains', (t) => {
  for (const law of [
    { model: 'gauss-markov', correlation: 1 },
    { model: 'jakes', cyclesPerSlot: 0 },
  ]) {
    const fading = fadingFor(law);
    t.deepEqual(gainsAt(fading, 5).slice(0, 50), gainsAt(fading, 900_000_000).slice(0, 50));
    meanIs(t, gainsAt(fading, 5), 1);
  }
});
