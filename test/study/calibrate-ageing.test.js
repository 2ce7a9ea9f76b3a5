/**
 * Ageing, from surveys that have exactly the covariance of a given fading.
 * The fit sums long lags in bins, which leaves up to 0.1 dB in K and 3% in a time.
 */

import test from 'ava';
import { fitFading } from '#src/study/calibrate/fit-fading.js';
import { swingsOf, variogramOf } from '#src/study/calibrate/swings.js';
import { meanOf, near, nearShare } from '../support/expect.js';
import { linkOf } from '../support/small-surveys.js';

const listOf = (length, itemAt) => Array.from({ length }, (_, index) => itemAt(index));
/** At K = 30 dB the decibels are all but normal, with the correlation of w. */
const VARIANCE = (10 / Math.LN10) ** 2 * (2 / 1000);

/** One link for each independent impulse of a Gauss–Markov process. `scales` are [share, seconds]. */
function exactLinks(rowCount, scales, leaf = 1) {
  return scales.flatMap(([share, seconds]) => {
    const kept = Math.exp(-0.5 / seconds);
    const size = Math.sqrt(share * VARIANCE * rowCount * scales.length);
    return listOf(rowCount, (first) => {
      const impulse = first === 0 ? size : size * Math.sqrt(1 - kept ** 2);
      const levelsDb = listOf(rowCount, (row) => (row < first ? 0 : impulse * kept ** (row - first)));
      return linkOf(0, leaf, levelsDb);
    });
  });
}

const twoScales = (slowShare, fastSeconds, slowSeconds) => [
  [1 - slowShare, fastSeconds],
  [slowShare, slowSeconds],
];

test('one time scale and K come back, however much of the fading a mean takes up', (t) => {
  for (const [rowCount, seconds] of [
    [12, 1],
    [12, 2.5],
    [40, 4],
  ]) {
    const fit = fitFading(exactLinks(rowCount, [[1, seconds]]), 0);
    near(t, fit.ricianKDb.value, 30, 0.1);
    nearShare(t, fit.coherenceSeconds.value, seconds, 0.03);
    t.like(fit.ageing, { slowShare: 0, slowSeconds: fit.ageing.fastSeconds });
    for (const { measured, modelled } of fit.correlations) near(t, modelled, measured, 2e-3);
  }
});

test('the rounding of the readings is taken for no fading', (t) => {
  const fit = fitFading(
    exactLinks(24, [
      [0.25, 1e-3],
      [1, 2],
    ]),
    Math.sqrt(12 * 0.25 * VARIANCE),
  );
  near(t, fit.ricianKDb.value, 30, 0.1);
  nearShare(t, fit.coherenceSeconds.value, 2, 0.01);
  for (const { measured, modelled } of fit.correlations) near(t, modelled, measured, 2e-3);
  const rounding = fitFading(exactLinks(24, [[1, 2]]), 1);
  t.is(rounding.ageing, undefined);
  near(t, rounding.ricianKDb.value, 40, 1e-6);
});

test('two time scales come back, and pairs that agree leave no doubt', (t) => {
  const links = [1, 2, 3].flatMap((leaf) => exactLinks(32, twoScales(0.6, 0.4, 5), leaf));
  const { ageing, ricianKDb, coherenceSeconds } = fitFading(links, 0);
  nearShare(t, ageing.fastSeconds, 0.4, 0.02);
  nearShare(t, ageing.slowSeconds, 5, 0.03);
  near(t, ageing.slowShare, 0.6, 0.005);
  for (const kDb of [ricianKDb.value, ...ricianKDb.ci95]) near(t, kDb, 30, 0.1);
  // 0.4 exp(−t/0.4) + 0.6 exp(−t/5) is 1/e at 2.458 s.
  for (const seconds of [coherenceSeconds.value, ...coherenceSeconds.ci95]) nearShare(t, seconds, 2.458, 0.03);
});

test('a second time scale needs six lags, and a misfit of 0.03', (t) => {
  const fitOf = (rowCount, slowShare) => fitFading(exactLinks(rowCount, twoScales(slowShare, 0.4, 5)), 0);
  t.is(fitOf(31, 0.6).ageing.slowShare, 0);
  const { ageing, correlations } = fitOf(32, 0.08);
  t.is(ageing.slowShare, 0);
  near(t, Math.max(...correlations.map(({ measured, modelled }) => Math.abs(measured - modelled))), 0.02, 0.01);
  near(t, fitOf(32, 0.16).ageing.slowShare, 0.16, 0.005);
});

test('time scales stay between a fifth of the shortest lag and twice the longest', (t) => {
  near(t, fitFading(exactLinks(12, [[1, 100]]), 0).ageing.fastSeconds, 2 * 1.5, 1e-9);
  near(t, fitFading(exactLinks(32, twoScales(0.6, 1e-3, 3)), 0).ageing.fastSeconds, 0.5 / 5, 0.01);
});

test('ageing needs a correlation of 0.05, and of four standard errors', (t) => {
  const ages = (copies, kept, low, high) => {
    const links = exactLinks(12, [[1, -0.5 / Math.log(kept)]]);
    const shared = meanOf(listOf(12, (a) => listOf(a, (b) => kept ** (a - b))).flat());
    const correlation = 1 - (1 - kept) / (1 - shared);
    const fit = fitFading(listOf(copies, () => links).flat(), 0);
    near(t, fit.correlations[0].measured, correlation, 1e-9);
    t.true(low < correlation && correlation < high, `${correlation}`);
    return fit.ageing !== undefined;
  };
  const least = 4 / Math.sqrt(12 * 11);
  t.deepEqual([ages(1, 0.4, 0.3, least), ages(1, 0.45, least, 0.4)], [false, true]);
  t.deepEqual([ages(80, 0.055, 0.04, 0.05), ages(80, 0.065, 0.05, 0.06)], [false, true]);
});

test('swings pass over lost frames, and a variogram over lags without rows or time', (t) => {
  const swings = swingsOf([{ ...linkOf(0, 1, [1, 4, Number.NaN, 7]), meanDb: 4 }], [1, 3, 4]);
  t.like(swings, { linkCount: 1, heardCount: 3, squares: 18 });
  swings.lags.push({ count: 2, squares: 1, seconds: 0 });
  t.deepEqual(variogramOf(swings), [
    { seconds: 0.5, variance: 4.5 },
    { seconds: 1.5, variance: 18 },
  ]);
});
