import test from 'ava';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { channelMixesOf } from '#src/truth/world/fading/channel-mixes.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { near } from '../../support/expect.js';

const channels = Array.from({ length: 16 }, (_, step) => 11 + step);
const spectrum = { channels, ownChannel: 26, spacingHz: 5e6, delaySpreadSeconds: 20e-9 };
const turnBetween = (one, other) => 2 * Math.PI * 5e6 * 20e-9 * (one - other);
const LAWS = [
  { model: 'iid' },
  { model: 'gauss-markov', correlation: 0.5 },
  { model: 'jakes', cyclesPerSlot: 0.01 },
  { model: 'motion', wavelength: 0.125, cyclesPerSlot: 0.01 },
];

test('the scattered parts of any two channels have the correlation 1/(1 + j2πΔfτ)', (t) => {
  const mixes = channelMixesOf(spectrum);
  t.is(mixes.get(26).length, 1);
  for (const [one, first] of mixes) {
    for (const [other, second] of mixes) {
      const terms = first.slice(0, second.length).map(([a, b], k) => [a, b, ...second[k]]);
      const real = terms.reduce((sum, [a, b, c, d]) => sum + a * c + b * d, 0);
      const imaginary = terms.reduce((sum, [a, b, c, d]) => sum + b * c - a * d, 0);
      const turn = turnBetween(one, other);
      near(t, Math.hypot(real - 1 / (1 + turn ** 2), imaginary + turn / (1 + turn ** 2)), 0, 1e-4);
    }
  }
});

for (const law of LAWS) {
  test(`under ${law.model} fading the powers of two channels correlate by 1/(1 + (2πΔfτ)²)`, (t) => {
    const count = 20_000;
    const fading = new Fading(simdKernel(count + 1), law, 1, count + 1, { spectrum });
    const [batch, others] = [fading.batchFor(count), Array.from({ length: count }, (_, link) => link + 1)];
    const gainsOn = (channel) => {
      fading.fillAround(batch, 0, others, count, 77, channel);
      return batch.gains.slice(0, count);
    };
    for (const [one, other] of [
      [26, 25],
      [14, 16],
    ]) {
      const [first, second] = [gainsOn(one), gainsOn(other)];
      const covariance = first.reduce((sum, gain, link) => sum + (gain - 1) * (second[link] - 1), 0) / count;
      // The product's variance is at most 8. Sums of 64 sinusoids lack 0.023 of Rayleigh's second moment.
      near(t, covariance, 1 / (1 + turnBetween(one, other) ** 2), 4 * Math.sqrt(8 / count));
    }
  });

  test(`under ${law.model} fading the run's channel keeps its draws, and both kernels agree on the others`, (t) => {
    const fadingOf = (kernel, more) => new Fading(kernel, law, 1, 4, { shadowing: { sigmaDb: 3 }, ...more });
    const [simd, plain] = [simdKernel(4), plainKernel].map((kernel) => fadingOf(kernel, { spectrum }));
    const flat = fadingOf(simdKernel(4), { spectrum: { ...spectrum, delaySpreadSeconds: 0 } });
    const own = fadingOf(simdKernel(4)).gainOf(1, 2, 9);
    t.is(simd.gainOf(1, 2, 9, 26), own);
    near(t, flat.gainOf(1, 2, 9, 11), own, 1e-2);
    near(t, simd.gainOf(1, 2, 9, 13), plain.gainOf(2, 1, 9, 13), 1e-2);
  });
}
