/** The estimators, on surveys small enough to be worked out with SciPy or by hand. */

import test from 'ava';
import { createRadio, radioSchema } from '#src/radios/catalogue.js';
import { fitFading } from '#src/study/calibrate/fit-fading.js';
import { fitNoiseFloor } from '#src/study/calibrate/fit-noise-floor.js';
import { fitOffsets } from '#src/study/calibrate/fit-offsets.js';
import { fitPathLoss } from '#src/study/calibrate/fit-path-loss.js';
import { fitSurvey } from '#src/study/calibrate/fit-survey.js';
import { groupsOf, jackknife, leavingOneOut } from '#src/study/calibrate/intervals.js';
import { lagsFor } from '#src/study/calibrate/swings.js';
import { meanOf, near, nearShare } from '../support/expect.js';
import { linkOf, SIX_NODES, surveyOf } from '../support/small-surveys.js';
import { chanceAt, randomFrom } from '../support/surveys.js';

const radio = createRadio(radioSchema.parse({ model: 'ieee802154' }));
const listOf = (length, itemAt) => Array.from({ length }, (_, index) => itemAt(index));

function isFitted(t, { value, ci95 }, expected, reach, tolerance = 1e-4) {
  near(t, value, expected, tolerance);
  near(t, ci95[0], expected - reach, tolerance);
  near(t, ci95[1], expected + reach, tolerance);
}

test('offsets and their intervals are those of the pseudo-inverse', (t) => {
  const { offsets } = fitSurvey(SIX_NODES.survey, SIX_NODES.layout, radio);
  const reaches = [1.11825, 1.11825, 1.28529, 1.07243, 1.62963, 2.27267];
  for (const [node, offsetDb] of [-0.72917, 2.27083, -2.60417, 0.64583, -2.22917, 2.64583].entries())
    isFitted(t, offsets.offsetsDb[node], offsetDb, reaches[node]);
  near(t, offsets.asymmetryDb, 3, 1e-9);
});

test('offsets compare like channels, have mean 0 in each part, and have no interval without a loop', (t) => {
  const on = (channel, ...link) => ({ ...linkOf(...link), channel });
  const links = [on('a', 0, 1, [-60]), on('a', 1, 0, [-64]), on('b', 0, 1, [-70]), on('b', 1, 0, [-78])];
  links.push(on('c', 0, 1, [-20]), on('a', 2, 3, [-50]), on('a', 3, 2, [-48]), on('a', 3, 4, [-50]));
  const { offsetsDb } = fitOffsets(links, 5);
  t.deepEqual(
    offsetsDb.map((offset) => offset && [Number(offset.value.toFixed(9)), offset.ci95]),
    [[-3, null], [3, null], [1, null], [-1, null], undefined],
  );
});

test('the path loss and its intervals are those of a textbook regression, and of Tobit’s', (t) => {
  const { pathLoss } = fitSurvey(SIX_NODES.survey, SIX_NODES.layout, radio);
  isFitted(t, pathLoss.alpha, 3.25099, 1.14369);
  isFitted(t, pathLoss.levelAt1mDb, -36.40919, 15.4045);
  near(t, pathLoss.sigmaDb.value, 3.62544, 1e-4);
  near(t, pathLoss.sigmaDb.ci95[0], 2.72056, 1e-4);
  near(t, pathLoss.sigmaDb.ci95[1], 8.31968, 1e-4);
  t.like(pathLoss, { pairCount: 9, unheardCount: 6, points: { length: 18, 0: { metres: 5 } } });
  // The likelihood's maximum, by Nelder and Mead. The fit rounds unheard lengths to 0.05 dB.
  near(t, pathLoss.withUnheard.alpha, 3.59765, 0.003);
  near(t, pathLoss.withUnheard.levelAt1mDb, -32.57111, 0.03);
  near(t, pathLoss.withUnheard.sigmaDb, 3.67468, 0.005);
  near(t, pathLoss.withUnheard.weakestDb, -92.64583, 1e-4);
});

test('a path loss needs four pairs that are apart, with lengths that spread by 0.1 dB', (t) => {
  const fitAt = (spansDb) => {
    const x = [0, ...spansDb.map((spanDb) => 10 ** (spanDb / 10))];
    const links = spansDb.map((spanDb, leaf) => linkOf(0, leaf + 1, [-40 - 3 * Math.max(0, spanDb)]));
    return fitPathLoss(links, { x, y: x.map(() => 0) }, 0);
  };
  t.is(fitAt([1, 10, 20]), undefined);
  t.is(fitAt([1, 10, 20, Number.NEGATIVE_INFINITY]), undefined);
  t.is(fitAt([9.91, 9.91, 10.09, 10.09]), undefined);
  near(t, fitAt([9.89, 9.89, 10.11, 10.11]).alpha.value, 3, 1e-9);
  t.deepEqual(fitAt([0, 10, 20, 30]).sigmaDb, { value: 0, ci95: [0, 0] });
});

test("the jackknife of a mean is Student's interval, over at most twenty groups of whole pairs", (t) => {
  const partial = leavingOneOut([1, 2, 6], meanOf);
  isFitted(t, jackknife(3, partial), 3, 4.302653 * Math.sqrt(7 / 3));
  isFitted(t, jackknife(3, partial, 5), 3, 4.302653 * Math.sqrt(7 / 3 + 5));
  t.is(jackknife(3, leavingOneOut([1, 5], meanOf)).ci95, null);
  const links = listOf(21, (leaf) => [linkOf(0, leaf + 1, [0]), linkOf(leaf + 1, 0, [0])]).flat();
  t.deepEqual(
    groupsOf(links).map(({ length }) => length),
    [4, ...Array(19).fill(2)],
  );
});

test('lags grow by halves and thirds, up to a quarter of the rows', (t) => {
  const lagsOf = (rowCount) => lagsFor([{ rows: Array(rowCount - 1) }, { rows: Array(rowCount + 1) }]);
  t.deepEqual(lagsOf(2048), [1, ...listOf(8, (power) => [2 * 2 ** power, 3 * 2 ** power]).flat(), 512]);
  t.deepEqual([lagsOf(2), lagsOf(23)], [[1], [1, 2, 3, 4]]);
});

/** Of 10 log₁₀ |h|², by K in dB, from the noncentral χ² density. */
const RICIAN_VARIANCE = { 0: 5.094182 ** 2, 5: 3.663439 ** 2 };

/** Eight rows that go up and down in turn. */
const swinging = (leaf, variance) =>
  linkOf(
    0,
    leaf + 1,
    listOf(8, (row) => -70 + (-1) ** row * Math.sqrt((7 / 8) * variance)),
  );

test('K has the variance of the readings, less that of their rounding', (t) => {
  const apart = ((RICIAN_VARIANCE[0] - RICIAN_VARIANCE[5]) * Math.sqrt(3)) / 4.302653;
  const variance = RICIAN_VARIANCE[5] + 3 ** 2 / 12;
  const fit = fitFading(
    [-apart, 0, apart].map((more, leaf) => swinging(leaf, variance + more)),
    3,
  );
  near(t, fit.spreadDb ** 2, variance, 1e-9);
  near(t, fit.ricianKDb.value, 5, 1e-3);
  near(t, fit.ricianKDb.ci95[0], 0, 1e-3);
  t.is(fit.ageing, undefined);
  near(t, fit.correlations[0].measured, 1 - 7 / 4, 1e-9);
  t.like(fit.correlations, [
    { seconds: 0.5, modelled: 0 },
    { seconds: 1, measured: 1, modelled: 0 },
  ]);
  near(t, fitFading([swinging(0, 100)], 0).ricianKDb.value, -20, 1e-6);
  const steady = fitFading([swinging(0, 0)], 0);
  near(t, steady.ricianKDb.value, 40, 1e-6);
  t.deepEqual(steady.correlations, []);
});

/** At K = 30 dB the decibels are all but normal, with the correlation of w. `scales` are [share, seconds]. */
function ageingLinks(linkCount, rowCount, scales) {
  const { normal } = randomFrom(1);
  const deviationDb = (10 / Math.LN10) * Math.sqrt(2 / 1000);
  return listOf(linkCount, (leaf) => {
    const parts = scales.map(normal);
    const next = ([share, seconds], part) => {
      const kept = Math.exp(-0.5 / seconds);
      parts[part] = kept * parts[part] + Math.sqrt(1 - kept ** 2) * normal();
      return deviationDb * Math.sqrt(share) * parts[part];
    };
    return linkOf(
      0,
      leaf + 1,
      listOf(rowCount, () => scales.map(next).reduce((sum, term) => sum + term, -70)),
    );
  });
}

/** Twice a 95% interval's reach is about four standard errors, and may not be more than `mostWidth`. */
function holds(t, { value, ci95: [low, high] }, truth, mostWidth) {
  near(t, value, truth, high - low);
  t.true(low < value && value < high && high - low < mostWidth, `${low} to ${high}`);
}

test('short links give the true K and ageing, though their means take up a third of the fading', (t) => {
  const fit = fitFading(ageingLinks(2000, 24, [[1, 3]]), 0);
  holds(t, fit.ricianKDb, 30, 0.8);
  holds(t, fit.coherenceSeconds, 3, 0.8);
  t.is(fit.ageing.slowShare, 0);
  near(t, fit.coherenceSeconds.value, fit.ageing.fastSeconds, 1e-6);
  for (const { measured, modelled } of fit.correlations) near(t, modelled, measured, 0.03);
});

test('two time scales are told apart', (t) => {
  const { ageing, ricianKDb, coherenceSeconds } = fitFading(
    ageingLinks(200, 400, [
      [0.4, 0.6],
      [0.6, 12],
    ]),
    0,
  );
  holds(t, ricianKDb, 30, 0.4);
  // 0.6 exp(−t/12) is 1/e at 5.87 s, when the fast part has long died away.
  holds(t, coherenceSeconds, 5.87, 1.5);
  nearShare(t, ageing.fastSeconds, 0.6, 0.15);
  nearShare(t, ageing.slowSeconds, 12, 0.25);
  near(t, ageing.slowShare, 0.6, 0.05);
});

const deliveries = (levelsDbm, ratioAt) =>
  levelsDbm.map((levelDbm, leaf) => linkOf(0, leaf + 1, [levelDbm], ratioAt(levelDbm)));

test('ratios that scatter evenly about the error curve give its floor, and their scatter', (t) => {
  const levelsDbm = [-91.4, -91.2, -90.8, -90.6, -90.2];
  const chanceOf = (levelDbm) => chanceAt(levelDbm + 90, 100);
  const links = [-0.03, 0.03].flatMap((error) => deliveries(levelsDbm, (levelDbm) => chanceOf(levelDbm) + error));
  const ratios = links.map(({ rows }) => rows[0].deliveryRatio);
  const fit = fitNoiseFloor([...links, linkOf(0, 1, [-60]), linkOf(0, 1, [Number.NaN], 0)], radio, 100, 4);
  // Only the doubt about the offsets is left: 2 dB, with four degrees of freedom.
  isFitted(t, fit.noiseFloorDbm, -90, 2.776445 * 2, 2e-3);
  near(t, fit.errorRms, 0.03, 1e-4);
  near(t, fit.constantErrorRms ** 2, meanOf(ratios.map((ratio) => (ratio - meanOf(ratios)) ** 2)), 1e-9);
  t.like(fit.bins, [{ count: 8 }, { count: 2 }]);
  near(t, fit.bins[0].rssiDbm, -91, 1e-9);
  near(t, fit.bins[0].measured, meanOf(levelsDbm.slice(0, 4).map(chanceOf)), 1e-9);
  near(t, fit.curve[0].rssiDbm, -91.4, 1e-9);
  near(t, fit.curve.at(-1).rssiDbm, -90.3, 0.11);
  for (const { rssiDbm, modelled } of fit.curve) near(t, modelled, chanceOf(rssiDbm), 1e-3);
});

test('a noise floor needs three rows on either side of the curve’s middle, and ratios that follow it', (t) => {
  const isTold = (levelsDbm, ratioAt = (levelDbm) => chanceAt(levelDbm + 90, 100)) =>
    fitNoiseFloor(deliveries(levelsDbm, ratioAt), radio, 100, 0).noiseFloorDbm !== undefined;
  t.true(isTold([-99, -98, -91, -80, -70]));
  t.false(isTold([-99, -91, -80, -70]));
  t.false(isTold([-99, -98, -91, -80]));
  // Ratios of ½ ± a about a step leave (½ − a)² of a² unexplained, and may leave 80%.
  const stepOf = (reach) => (levelDbm) => 0.5 + reach * Math.sign(levelDbm + 90);
  const levelsDbm = listOf(200, (leaf) => (leaf < 100 ? -120 : -80) + leaf / 10);
  t.deepEqual([isTold(levelsDbm, stepOf(0.27)), isTold(levelsDbm, stepOf(0.255))], [true, false]);
});

test('a register shows its step in fifty readings, and its floor as a pile beyond chance', (t) => {
  const registerOf = (counts, level = 'rssi') => {
    const levels = Object.entries(counts).flatMap(([levelDb, count]) => Array(count).fill(Number(levelDb)));
    return fitSurvey(surveyOf([linkOf(0, 1, levels)], { level, hasTimes: false }), undefined, radio).register;
  };
  t.deepEqual(
    [{ '-60': 49 }, { '-60': 50 }, { '-60.5': 50 }].map((counts) => registerOf(counts)),
    [{ stepDb: 0 }, { stepDb: 1 }, { stepDb: 0 }],
  );
  // 71 − 29 is just above four times the root of their sum.
  const pile = { '-91': 71, '-90': 29 };
  t.is(registerOf(pile).floorDbm, -91);
  for (const counts of [
    { '-91': 69, '-90': 31 },
    { '-91': 71, '-89': 29 },
  ])
    t.is(registerOf(counts).floorDbm, undefined);
  t.is(registerOf(pile, 'snr').floorDbm, undefined);
});

test('a single unheard pair gets its corrected line', (t) => {
  const links = SIX_NODES.survey.links.filter(({ source, destination }) => Math.max(source, destination) < 4);
  const { unheardCount, withUnheard } = fitPathLoss(links.slice(0, -2), SIX_NODES.layout, 0);
  t.deepEqual([unheardCount, withUnheard.weakestDb], [1, -87]);
});
