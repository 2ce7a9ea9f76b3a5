import test from 'ava';
import fc from 'fast-check';
import { channelCorrelation, coherenceSlots } from '#src/math/fading-law.js';
import { FarGains } from '#src/math/far-gains.js';
import { drawGain } from '#src/math/gain-law.js';
import { subkey } from '#src/math/random.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { besselJ0, LINKS, pairGains, productsOf } from '../../support/channels.js';
import { meanIs, meanOf, near, nearShare, SIGMAS } from '../../support/expect.js';

const fadingOf = (law, shadowing) => new Fading(simdKernel(2 * LINKS), law, 1, 2 * LINKS, { shadowing });
const inDecibels = (gains) => gains.map((gain) => 10 * Math.log10(gain));
const TWO_SCALES = { model: 'gauss-markov', correlation: 0.5, slow: { share: 0.4, correlation: 0.98 } };

for (const [law, scatteredAt, bias] of [
  [{ model: 'iid' }, () => 0, 0],
  [TWO_SCALES, (lag) => 0.6 * 0.5 ** lag + 0.4 * 0.98 ** lag, 0],
  [{ model: 'jakes', cyclesPerSlot: 0.02 }, (lag) => besselJ0(2 * Math.PI * 0.02 * lag), 0.024 / 16],
]) {
  test(`Rician ${law.model} gains have mean 1 and the covariance (2Kρ + ρ²)/(K + 1)²`, (t) => {
    const rician = { ...law, ricianK: 3 };
    const fading = fadingOf(rician);
    const before = pairGains(fading, 3e9);
    meanIs(t, before, 1);
    for (const lag of [0, 1, 6, 30]) {
      const kept = lag === 0 ? 1 : scatteredAt(lag);
      meanIs(t, productsOf(before, pairGains(fading, 3e9 + lag), 1), (6 * kept + kept ** 2) / 16, `lag ${lag}`, bias);
      near(t, channelCorrelation(rician, lag), (3 + kept) / 4, 1e-6);
    }
  });

  test(`both kernels give the same shadowed, Rician ${law.model} gains, both ways`, (t) => {
    const [simd, plain] = [simdKernel(50), plainKernel].map(
      (kernel) => new Fading(kernel, { ...law, ricianK: 3 }, 1, 50, { shadowing: { sigmaDb: 8 } }),
    );
    const property = fc.property(fc.nat(49), fc.nat(49), fc.integer({ min: -1e9, max: 4e9 }), (a, b, slot) => {
      nearShare(t, simd.gainOf(a, b, slot), plain.gainOf(b, a, slot), 2e-3);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
}

test('slow Gauss-Markov fading keeps its correlation across 2³¹ and 2³² slots', (t) => {
  const timeConstant = 1e9;
  const fading = fadingOf({ model: 'gauss-markov', correlation: Math.exp(-1 / timeConstant) });
  for (const seam of [2 ** 31 - 2 ** 29, 2 ** 32 - 2 ** 29]) {
    const products = productsOf(pairGains(fading, seam - 1e8), pairGains(fading, seam + 1e8), 1);
    meanIs(t, products, Math.exp(-4e8 / timeConstant));
  }
});

test('the coherence time of two time scales is where their correlation is 1/e', (t) => {
  const lag = coherenceSlots(TWO_SCALES);
  near(t, 0.6 * 0.5 ** lag + 0.4 * 0.98 ** lag, 1 / Math.E, 1e-6);
});

test('two time scales meet the long tail measured in a basement', (t) => {
  const perRound = (coherenceSeconds) => Math.exp(-0.63 / coherenceSeconds);
  const slow = { share: 0.5, correlation: perRound(4) };
  const fading = fadingOf({ model: 'gauss-markov', correlation: perRound(0.3), slow, ricianK: 10 ** 0.9 });
  const first = inDecibels(pairGains(fading, 0));
  const covarianceAfter = (rounds) => meanOf(productsOf(first, inDecibels(pairGains(fading, rounds)), meanOf(first)));
  const variance = covarianceAfter(0);
  nearShare(t, Math.sqrt(variance), 2.3, 0.05);
  for (const [rounds, measured] of [
    [1, 0.48],
    [2, 0.37],
    [4, 0.24],
    [8, 0.15],
  ]) {
    near(t, covarianceAfter(rounds) / variance, measured, 0.05, `after ${rounds}`);
  }
});

test('shadowing is normal in decibels, lasts, and is independent of the fading and of a node’s other links', (t) => {
  const fading = fadingOf({ model: 'none' }, { sigmaDb: 8 });
  const gains = pairGains(fading, 0);
  const shadowsDb = inDecibels(gains);
  meanIs(t, shadowsDb, 0);
  meanIs(t, productsOf(shadowsDb, shadowsDb, 0), 64);
  meanIs(
    t,
    shadowsDb.map((shadowDb) => Number(shadowDb > 16)),
    0.02275,
  );
  near(t, fading.meanGain, 5.4554, 1e-4);
  t.deepEqual(pairGains(fading, 4e9), gains);
  const othersDb = inDecibels(gains.map((_, link) => fading.gainOf(2 * link, (2 * link + 3) % (2 * LINKS), 0)));
  meanIs(t, productsOf(shadowsDb, othersDb, 0), 0);
  const faded = pairGains(fadingOf({ model: 'iid' }), 5);
  meanIs(
    t,
    faded.map((gain, link) => (gain - 1) * shadowsDb[link]),
    0,
  );
  const both = pairGains(fadingOf({ model: 'iid' }, { sigmaDb: 8 }), 5);
  t.true(both.every((gain, link) => Math.abs(gain / (faded[link] * gains[link]) - 1) < 1e-6));
});

test('one draw for many shadowed transmitters has the law of their sum', (t) => {
  const law = { directShare: 0, sigmaDb: 8 };
  const far = new FarGains(law, 1);
  const draws = 4000;
  for (const count of [4, 40]) {
    const summed = Array.from({ length: draws }, (_, draw) => {
      let sum = 0;
      for (let index = 0; index < count; index++) sum += drawGain(law, subkey(draw, index));
      return Math.log(sum);
    });
    const atOnce = Array.from({ length: draws }, (_, draw) => Math.log(far.sumOf(count, subkey(7, draw))));
    const variance = meanOf(productsOf(summed, summed, meanOf(summed)));
    // The pool of 2¹⁵ gains holds only so many separate stretches.
    const standardError = Math.sqrt(variance * (2 / draws + count / 2 ** 15));
    near(t, meanOf(atOnce), meanOf(summed), SIGMAS * standardError, `${count} transmitters`);
    near(t, Math.sqrt(meanOf(productsOf(atOnce, atOnce, meanOf(atOnce)))), Math.sqrt(variance), SIGMAS * standardError);
  }
});

test('the plane beyond a patch keeps the mean of shadowing', (t) => {
  const far = new FarGains({ directShare: 0, sigmaDb: 4 }, 1);
  meanIs(
    t,
    Array.from({ length: 10_000 }, (_, draw) => far.beyond(2.5, 3, subkey(3, draw))),
    1.5283,
  );
});
