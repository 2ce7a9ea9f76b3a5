import test from 'ava';
import fc from 'fast-check';
import { NO_WRAP } from '#src/math/plane.js';
import { RandomStream, scramble, subkey } from '#src/math/random.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { createMobility } from '#src/truth/world/mobility/create-mobility.js';
import { besselJ0, productsOf } from '../../support/channels.js';
import { meanIs, near } from '../../support/expect.js';

const WRAP = 2 ** 32;
/** A year of slots of 1 µs, and the longest run. */
const [YEAR, LAST] = [31_536e9, 1e15];
const LINKS = 4000;
/** What 32 sinusoids a quadrature lack of a Gaussian, in E g². */
const BIAS = 0.024;

const MOTION = { model: 'motion', wavelength: 0.125, cyclesPerSlot: 0.01, stepPerSlot: 0, homeVariance: 0 };
const jakesAfter = (lag) => besselJ0(2 * Math.PI * 0.01 * lag);
/** Each with the correlation of h at a lag. */
const LAWS = {
  iid: [{ model: 'iid' }, () => 0],
  jakes: [{ model: 'jakes', cyclesPerSlot: 0.01 }, jakesAfter],
  motion: [MOTION, jakesAfter],
  'gauss-markov': [{ model: 'gauss-markov', correlation: 0.98 }, (lag) => 0.98 ** lag],
};

const fadingOf = (law, kernel = simdKernel(2 * LINKS)) => new Fading(kernel, law, 1, 2 * LINKS);
const gainsAt = (fading, slot, length = LINKS) =>
  Array.from({ length }, (_, link) => fading.gainOf(2 * link, 2 * link + 1, slot));
const covariances = (fading, slot, lag) => productsOf(gainsAt(fading, slot), gainsAt(fading, slot + lag), 1);

for (const [name, [law, correlationAfter]] of Object.entries(LAWS)) {
  test(`${name}: frames 2^32 slots apart fade independently`, (t) => {
    const fading = fadingOf(law);
    for (const slot of [0, 1234, WRAP + 5, YEAR]) meanIs(t, covariances(fading, slot, WRAP), 0, `from ${slot}`);
  });

  test(`${name}: late gains keep their mean and their correlation`, (t) => {
    const fading = fadingOf(law);
    for (const slot of [3 * WRAP - 7, YEAR, LAST - 20]) {
      meanIs(t, gainsAt(fading, slot), 1, `at ${slot}`);
      meanIs(t, covariances(fading, slot, 20), correlationAfter(20) ** 2, `from ${slot}`, BIAS);
    }
  });

  test(`${name}: both kernels give the same gains, with early and late slots in any order`, (t) => {
    const fading = fadingOf(law);
    for (const slot of [YEAR, 9, WRAP, WRAP - 1, LAST, -3, YEAR]) {
      const expected = gainsAt(fadingOf(law, plainKernel), slot, 3);
      for (const [link, gain] of gainsAt(fading, slot, 3).entries()) near(t, gain, expected[link], 1e-3, `${slot}`);
    }
  });
}

test('fading that takes longer than 2^32 slots to change keeps its law', (t) => {
  const correlation = 1 - 2 ** -36;
  const markov = fadingOf({ model: 'gauss-markov', correlation });
  for (const slot of [0, 2 ** 40 - 2 ** 34, YEAR])
    meanIs(t, covariances(markov, slot, 2 ** 35), Math.exp(-1), `from ${slot}`);
  const jakes = fadingOf({ model: 'jakes', cyclesPerSlot: 0.2 / 2 ** 35 });
  meanIs(t, covariances(jakes, YEAR, 2 ** 35), besselJ0(0.4 * Math.PI) ** 2, 'jakes', BIAS);
});

test('a key takes 32 bits as the releases did, and every higher bit counts', (t) => {
  const released = (key, about) => scramble(key ^ scramble((about + 0x9e3779b9) | 0));
  const about = fc.integer({ min: -(2 ** 31), max: WRAP - 1 });
  const property = fc.property(fc.integer(), about, fc.integer({ min: 33, max: 52 }), (key, low, bit) => {
    t.is(subkey(key, low), released(key, low));
    t.not(subkey(key, low + 2 ** bit), subkey(key, low));
  });
  fc.assert(property, { seed: 1 });
});

test('a stream does not start again after 2^32 draws', (t) => {
  const late = Object.assign(new RandomStream(7), { drawn: WRAP });
  t.not(late.nextKey(), new RandomStream(7).nextKey());
});

test('a walker keeps its speed after a year, and its past can be asked for in any order', (t) => {
  const site = { ids: ['0'], x: [0], y: [0], bounds: { left: 0, right: 900, bottom: 0, top: 900 }, period: NO_WRAP };
  const walker = () => {
    const mobility = { model: 'waypoint', speed: 0.1, pauseSeconds: 0 };
    const move = createMobility({ mobility, seed: 1, slotSeconds: 1e-6 }, site);
    return (slot, position = {}) => {
      move(0, slot, position);
      return position;
    };
  };
  const at = walker();
  const [before, after] = [at(YEAR), at(YEAR + 1000)];
  near(t, Math.hypot(after.x - before.x, after.y - before.y), 1e-4, 1e-8);
  for (const share of [0.5, 0.1, 0.9, 0.9001, 0, 1]) t.deepEqual(at(share * YEAR), walker()(share * YEAR));
});
