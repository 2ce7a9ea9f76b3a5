import test from 'ava';
import fc from 'fast-check';
import { Histogram } from '#src/math/histogram.js';
import { gaussian, subkey } from '#src/math/random.js';
import { estimateMean } from '#src/math/statistics.js';
import { BatchMeans } from '#src/measure/ideal/batch-means.js';
import { addExactly } from '#src/measure/ideal/shard-tallies.js';
import { near, SIGMAS } from '../support/expect.js';

test("an interval is Student's", (t) => {
  // The standard error of 1…5 is √0.5, and t(0.975, 4) = 2.7764.
  near(t, estimateMean([1, 2, 3, 4, 5]).ci95[1], 3 + 2.7764 * Math.SQRT1_2, 1e-3);
  t.deepEqual(estimateMean([7]), { mean: 7, ci95: null });
});

test('batch means cover the mean of a strongly correlated series 95% of the time', (t) => {
  const series = 600;
  let covered = 0;
  for (let key = 0; key < series; key++) {
    const means = new BatchMeans();
    let value = 0;
    for (let slot = 0; slot < 3333; slot++) {
      value = 0.9 * value + gaussian(subkey(subkey(1, key), slot));
      means.add(value);
    }
    const [low, high] = means.estimate().ci95;
    if (low <= 0 && high >= 0) covered++;
  }
  near(t, covered / series, 0.95, SIGMAS * Math.sqrt((0.95 * 0.05) / series));
});

test('percentiles are those of the sorted values, to three digits', (t) => {
  const property = fc.property(fc.array(fc.nat(1e6), { minLength: 1, maxLength: 200 }), (values) => {
    const histogram = new Histogram();
    for (const value of values) histogram.add(value);
    const exact = values.toSorted((a, b) => a - b)[Math.ceil((9 * values.length) / 10) - 1];
    near(t, histogram.describe().p90, exact, exact < 1000 ? 0 : exact / 100);
    t.is(histogram.describe().max, Math.max(...values));
  });
  fc.assert(property, { seed: 1 });
});

test('an exact sum does not depend on the order of its terms', (t) => {
  const sumOf = (terms) => {
    const cells = new Float64Array(2);
    for (const term of terms) addExactly(cells, 0, term);
    return cells[0] + cells[1];
  };
  const property = fc.property(fc.array(fc.double({ min: 0, max: 1000, noNaN: true }), { maxLength: 300 }), (terms) => {
    t.is(sumOf(terms), sumOf(terms.toSorted((a, b) => b - a)));
    near(
      t,
      sumOf(terms),
      terms.reduce((sum, term) => sum + term, 0),
      1e-8,
    );
  });
  fc.assert(property, { seed: 1 });
});
