import test from 'ava';
import { sweep } from 'wanet';
import { sweepView } from '../../../dist/src/cli/views/sweep-view.js';
import { estimateTypicalRatio } from '../../../dist/src/math/skewed-estimates.js';
import { tablesOf } from '../../../dist/src/study/sweep/tables.js';
import { estimateOf, intervalWarnings, isCost, isDecidedByFew } from '../../../dist/src/study/sweep/trust.js';
import { indoors } from '../../support/indoors.js';

const runsOf = (metric, values, generated = 100) => values.map((value) => ({ [metric]: value, generated }));
const near = (t, actual, expected) => t.true(Math.abs(actual - expected) < 1e-4, `${actual} is not ${expected}`);

test('the typical ratio is the geometric mean, with Student’s interval on the logarithms', (t) => {
  // The logarithms to base 2 are 0, 1 and 2, so their standard error is 1/√3, and t is 4.30265.
  const { mean, ci95 } = estimateTypicalRatio([3, 10, 28], [3, 5, 7]);
  near(t, mean, 2);
  near(t, Math.log2(ci95[0]), 1 - 4.30265 / Math.sqrt(3));
  near(t, Math.log2(ci95[1]), 1 + 4.30265 / Math.sqrt(3));
  t.is(estimateTypicalRatio([1, 0], [1, 1]), null);
});

test('a delivery ratio that lost nothing has the interval of its messages', (t) => {
  const { ci95 } = estimateOf(runsOf('deliveryRatio', [1, 1, 1]), 'deliveryRatio');
  near(t, ci95[0], 0.025 ** (1 / 300));
  t.is(ci95[1], 1);
  near(t, estimateOf(runsOf('deliveryRatio', [0, 0]), 'deliveryRatio').ci95[1], 1 - 0.025 ** (1 / 200));
});

test('a share’s interval holds its mean, within 0 and 1', (t) => {
  const levels = [0, 1e-6, 0.3, 0.99, 1];
  for (const metric of ['deliveryRatio', 'controlShare']) {
    for (const values of levels.flatMap((a) =>
      levels.flatMap((b) => [
        [a, b],
        [a, a, a, a, b],
      ]),
    )) {
      const { mean, ci95 } = estimateOf(runsOf(metric, values), metric);
      t.true(ci95[0] >= 0 && ci95[0] <= mean && mean <= ci95[1] && ci95[1] <= 1, `${values}: ${ci95}`);
    }
  }
});

test('a seed that stands out decides a mean, and a warning names the metric', (t) => {
  const isDecided = (values) => isDecidedByFew(runsOf('meanHops', values), 'meanHops');
  t.deepEqual([[8, 9, 8, 9, 60], [8, 9, 10, 11, 12], [8, 8, 8, 8, 8.01], [8], []].map(isDecided), [
    true,
    false,
    false,
    false,
    false,
  ]);
  const study = { radios: ['lora'], vary: [], scenario: { topology: {}, channel: {}, traffic: {} } };
  const warningsOf = (decidedByFewSeeds) =>
    intervalWarnings({ study, runs: [{ generated: 1 }], summary: [{ runs: 5, decidedByFewSeeds }] });
  t.regex(
    warningsOf(['framesPerDelivery', 'macSent']).join(),
    /^a few seeds decide the mean of framesPerDelivery at 1 grid point,/,
  );
  t.deepEqual(warningsOf(['macSent']), []);
  t.deepEqual(['p90DelaySeconds', 'deliveryRatio', 'reported.myHops.sum'].map(isCost), [true, false, false]);
});

test('a sweep of drawn networks shows typical ratios first, and warns of its few seeds', async (t) => {
  const warnings = [];
  const scenario = indoors({
    'topology.poisson.meanNodes': 6,
    seconds: 2,
    warmupSeconds: 2,
    'traffic.everySeconds': 1,
  });
  const vary = { 'routing.stack': ['collect', 'geographic'] };
  const result = await sweep(scenario, { vary, runs: 2, workers: 0, onWarning: (warning) => warnings.push(warning) });
  const [a, b, c, d] = result.runs.map(({ framesPerDelivery }) => framesPerDelivery);
  const { typicalRatio } = result.differences.find(({ metric }) => metric === 'framesPerDelivery');
  near(t, typicalRatio.mean, Math.sqrt((c * d) / (a * b)));
  t.regex(tablesOf(result)['differences.csv'], /ratioHigh,typicalRatio,typicalRatioLow,typicalRatioHigh/);
  t.regex(sweepView(result), /on a typical seed +95% interval +of the mean/);
  t.regex(warnings.join(), /each seed draws another network/);
});
