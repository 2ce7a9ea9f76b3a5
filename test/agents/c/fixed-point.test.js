import test from 'ava';
import fc from 'fast-check';
import { contextFor, hostFor, NETWORK, viewOf } from '../../support/agent-host.js';
import { ROOT } from '../../support/cli.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });
const percent = (min, max) => fc.integer({ min, max }).map((value) => value / 100);

for (const name of ['nbo', 'nbo-aged']) {
  test(`${name}-fixed.c scores as ${name} does, in any units`, async (t) => {
    const [fixed, exact] = await Promise.all([hostFor(t, `${ROOT}agents/c/${name}-fixed.c`), hostFor(t, name)]);
    const cases = fc.record({
      alpha: between(2.1, 6),
      metres: fc.constantFrom(0.01, 1, 3000),
      noise: fc.constantFrom(0, 0.01, 10),
      reach: percent(2, 100),
      gain: fc.integer({ min: -30, max: 15 }).map((db) => 10 ** (db / 10)),
      correlation: percent(0, 100),
    });
    const scoresAgree = ({ alpha, metres, noise, reach, gain, correlation }) => {
      const zoneRadius = 3 * metres;
      const network = {
        ...NETWORK,
        alpha,
        zoneRadius,
        density: metres ** -2,
        minDistance: metres / 1000,
        noisePower: noise * metres ** -alpha,
      };
      const view = viewOf([{ dx: reach * zoneRadius, gain, correlation }], { network });
      const router = fixed.create(contextFor(0, { network }));
      router.onStart(0);
      const expected = exact.create(contextFor(0, { network })).score(view, 0) / zoneRadius;
      // Interpolating 10^(−x/10) over 1 dB errs by 0.7%; the rest is rounding to 16 bits.
      t.true(Math.abs(router.score(view, 0) - expected) <= 0.01 * expected + 3 / 65536);
    };
    fc.assert(fc.property(cases, scoresAgree), { seed: 1, numRuns: 500 });
  });
}
