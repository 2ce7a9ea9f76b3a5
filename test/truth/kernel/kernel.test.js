import test from 'ava';
import fc from 'fast-check';
import { run } from 'wanet';
import { amplitudesOf } from '#src/math/gain-law.js';
import { RandomStream } from '#src/math/random.js';
import { CLUSTER, LISTENER, SOURCE } from '#src/truth/kernel/kernel.js';
import { plainKernel } from '#src/truth/kernel/plain-kernel.js';
import { simdKernel } from '#src/truth/kernel/simd-kernel.js';
import { Fading } from '#src/truth/world/fading/fading.js';
import { near, nearShare } from '../../support/expect.js';
import { small } from '../../support/scenarios.js';

function solve(kernel, { key, listenerCount, sourceCount, clusterCount, alpha, period, directShare, nepers }) {
  const stream = new RandomStream(key);
  const place = () => 8 * stream.uniform() - 4;
  const [listeners, sources, clusters] = [LISTENER.cells, 40 * SOURCE.width, 8 * CLUSTER.width].map((cells) =>
    kernel.allocate(cells),
  );
  for (let index = 0; index < listenerCount; index++) {
    [listeners.floats[LISTENER.x + index], listeners.floats[LISTENER.y + index]] = [place() / 4, place() / 4];
    [listeners.integers[LISTENER.key + index], listeners.integers[LISTENER.address + index]] = [
      stream.nextKey(),
      index,
    ];
    listeners.integers[LISTENER.shadowKey + index] = stream.nextKey();
  }
  for (let index = 0; index < sourceCount; index++) {
    sources.floats.set([place(), place()], index * SOURCE.width);
    sources.integers.set(
      [stream.nextKey(), Math.floor(60 * stream.uniform()), index, stream.nextKey()],
      index * SOURCE.width + SOURCE.key,
    );
  }
  for (let index = 0; index < clusterCount; index++)
    clusters.floats.set([3.5, place(), 9, place() / 4], index * CLUSTER.width);
  const links = kernel.allocate(32 * 40).integers;
  const field = {
    listeners,
    listenerCount,
    sources,
    sourceCount,
    clusters,
    clusterCount,
    links,
    alpha,
    period,
    trackedSquared: 1,
    amplitudes: amplitudesOf(directShare),
    nepers,
  };
  const linkCount = kernel.interfere(field);
  return {
    links: [...links.subarray(0, linkCount).sort()],
    powers: listeners.floats.slice(LISTENER.power, LISTENER.power + listenerCount),
  };
}

test('the SIMD kernel finds the same links and interference as the plain one, for any α, fading and shadowing', (t) => {
  const fields = fc.record({
    key: fc.integer(),
    listenerCount: fc.integer({ min: 1, max: 32 }),
    sourceCount: fc.nat(40),
    clusterCount: fc.nat(8),
    alpha: fc.oneof(fc.constantFrom(3, 4), fc.double({ min: 2.001, max: 20, noNaN: true })),
    period: fc.constantFrom(8, 1e300),
    directShare: fc.constantFrom(0, 0, 0.9, 1),
    nepers: fc.constantFrom(0, 1.8),
  });
  const property = fc.property(fields, (field) => {
    const [simd, plain] = [solve(simdKernel(10), field), solve(plainKernel, field)];
    t.deepEqual(simd.links, plain.links);
    // Single precision, and series good to a few parts in a million, raised to the power α/2.
    // A cosine's error of 1e-5 grows in a shadow's exponent, and in a deep Rician fade.
    const share = field.nepers === 0 && field.directShare === 0 ? 5e-5 : 5e-4;
    for (const [index, power] of plain.powers.entries()) nearShare(t, simd.powers[index], power, share);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

for (const law of [
  { model: 'iid' },
  { model: 'gauss-markov', correlation: 0.97 },
  { model: 'jakes', cyclesPerSlot: 0.013 },
]) {
  test(`both kernels give the same ${law.model} gains`, (t) => {
    const [simd, plain] = [simdKernel(50), plainKernel].map((kernel) => new Fading(kernel, law, 1, 50));
    const property = fc.property(fc.nat(49), fc.nat(49), fc.integer({ min: -1e6, max: 1e9 }), (a, b, slot) => {
      near(t, simd.gainOf(a, b, slot), plain.gainOf(a, b, slot), 5e-5);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
}

test('a whole run gives the same ADORP on either kernel', async (t) => {
  const on = (kernel) => run(small({ 'channel.kernel': kernel, 'channel.alpha': 3.3, 'routing.agent': 'nn' }));
  nearShare(t, (await on('simd')).adorp.mean, (await on('plain')).adorp.mean, 1e-4);
});
