import test from 'ava';
import fc from 'fast-check';
import { channelCorrelation } from '#src/math/fading-law.js';
import { gaussian, subkey, uniform } from '#src/math/random.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { besselJ0, LINKS, pairGains, productsOf } from '../../support/channels.js';
import { meanIs, near, nearShare } from '../../support/expect.js';

const WAVELENGTH = 0.125;
const MOTION = { model: 'motion', wavelength: WAVELENGTH, cyclesPerSlot: 0, stepPerSlot: 0, homeVariance: 0 };
/** What 32 waves a quadrature lack of a Gaussian, in E g². */
const BIAS = 0.024;

/** Each node keeps a heading of its own; even nodes take the first step a slot, and odd ones the second. */
const straight = (steps) => (node, slot, position) => {
  const heading = 2 * Math.PI * uniform(subkey(1, node));
  position.x = 0.37 * node + slot * steps[node % 2] * Math.cos(heading);
  position.y = -5000 + slot * steps[node % 2] * Math.sin(heading);
};
const fadingOf = (law, surroundings) => new Fading(simdKernel(2 * LINKS), law, 1, 2 * LINKS, surroundings);

for (const [name, steps, cyclesPerSlot] of [
  ['one end moves', [0.002, 0], 0],
  ['both ends move', [0.002, 0.0011], 0],
  ['the surroundings move too', [0.001, 0.001], 0.01],
]) {
  test(`when ${name}, the correlation of h is the product of their J₀`, (t) => {
    const fading = fadingOf({ ...MOTION, cyclesPerSlot }, { mobility: straight(steps) });
    for (const [start, lag] of [
      [0, 5],
      [1000, 12],
      [77, 24],
      [3_999_999_000, 38],
      [2 ** 31 - 4, 8],
    ]) {
      const cycles = [steps[0] / WAVELENGTH, steps[1] / WAVELENGTH, cyclesPerSlot];
      const expected = cycles.reduce((product, perSlot) => product * besselJ0(2 * Math.PI * perSlot * lag), 1);
      const products = productsOf(pairGains(fading, start), pairGains(fading, start + lag), 1);
      meanIs(t, products, expected ** 2, `lag ${lag}`, BIAS);
    }
  });
}

test('gains that follow motion are Rayleigh, and frozen while nothing moves', (t) => {
  const fading = fadingOf(MOTION, { mobility: straight([0, 0]) });
  const gains = pairGains(fading, 3);
  meanIs(t, gains, 1);
  meanIs(
    t,
    gains.map((gain) => Number(gain < 0.1)),
    -Math.expm1(-0.1),
  );
  t.deepEqual(pairGains(fading, 4e9), gains);
});

test('a node is told the correlation of links whose ends move as the scenario says', (t) => {
  const homeVariance = 5e-5;
  const jitter = (node, slot, position) => {
    position.x = Math.sqrt(homeVariance) * gaussian(subkey(subkey(slot, node), 0));
    position.y = Math.sqrt(homeVariance) * gaussian(subkey(subkey(slot, node), 1));
  };
  const told = channelCorrelation({ ...MOTION, stepPerSlot: 0.001, cyclesPerSlot: 0.01 }, 12);
  near(t, told, besselJ0(2 * Math.PI * 0.096) ** 2 * besselJ0(2 * Math.PI * 0.12), 1e-6);
  const atHome = channelCorrelation({ ...MOTION, homeVariance }, 9);
  const [before, after] = [{}, {}];
  const ends = Array.from({ length: 2000 }, (_, node) => {
    jitter(node, 0, before);
    jitter(node, 9, after);
    return besselJ0((2 * Math.PI * Math.hypot(after.x - before.x, after.y - before.y)) / WAVELENGTH);
  });
  meanIs(t, ends, Math.sqrt(atHome));
});

const inDecibels = (gains) => gains.map((gain) => 10 * Math.log10(gain));

test('shadowing decorrelates as exp(−distance moved / decorrelationDistance)', (t) => {
  const shadowing = { sigmaDb: 6, decorrelationDistance: 20 };
  for (const steps of [
    [1, 0],
    [0.7, 0.3],
  ]) {
    const fading = fadingOf({ model: 'none' }, { shadowing, mobility: straight(steps) });
    const before = inDecibels(pairGains(fading, 100));
    meanIs(t, before, 0);
    for (const moved of [0, 4, 20, 50]) {
      const after = inDecibels(pairGains(fading, 100 + moved));
      meanIs(t, productsOf(before, after, 0), 36 * Math.exp(-moved / 20), `after ${moved}`);
    }
  }
});

test('neither fading nor shadowing jumps where a torus wraps', (t) => {
  const period = 31.7;
  const mobility = (node, slot, position) => {
    position.x = node % 2 === 0 ? [period - 1e-6, 1e-6][slot] : 3;
    position.y = 0.001 * node;
  };
  const fading = fadingOf(MOTION, { shadowing: { sigmaDb: 6, decorrelationDistance: 5 }, mobility, period });
  const [before, after] = [pairGains(fading, 0), pairGains(fading, 1)];
  t.true(Math.max(...before.map((gain, link) => Math.abs(after[link] - gain) / (1 + gain))) < 0.01);
});

test('both kernels agree on a channel that follows motion, both ways and in any order of slots', (t) => {
  const surroundings = { shadowing: { sigmaDb: 8, decorrelationDistance: 3 }, mobility: straight([0.01, 0.002]) };
  const law = { ...MOTION, cyclesPerSlot: 0.003, ricianK: 2 };
  const [simd, plain] = [simdKernel(50), plainKernel].map((kernel) => new Fading(kernel, law, 1, 50, surroundings));
  const property = fc.property(fc.nat(49), fc.nat(49), fc.integer({ min: -1e6, max: 4e9 }), (a, b, slot) => {
    nearShare(t, simd.gainOf(a, b, slot), plain.gainOf(b, a, slot), 2e-3);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
