/** Which interval suits each metric, and when a study's intervals deserve doubt. */

import { counted } from '../../files/output/counts.js';
import { estimateShare, estimateShareOfTrials, skewnessOf } from '../../math/skewed-estimates.js';
import { type Estimate, estimateMean, meanOf } from '../../math/statistics.js';
import type { Measures, Metric } from '../../measure/metrics/measures.js';
import { hasPacketRadio, leadingMetricOf } from '../../measure/metrics/names.js';
import type { Study } from './study.js';

const SHARES: readonly Metric[] = ['coverage', 'deliveryAfterFaults', 'controlShare', 'meanDutyCycle', 'maxDutyCycle'];
const COSTS = /^\w+(PerDelivery|Delay|Hops|RouteSetup|RouteStretch)/;
/** Those that a packet radio's table shows. */
const SHOWN_COSTS: readonly Metric[] = ['meanDelaySeconds', 'framesPerDelivery'];
/** In fewer runs than this, the rare seeds that decide a mean are too often missing to leave a sign. */
const TELLING_RUNS = 30;
/** Seeds that all lie within this share of their mean decide nothing. */
const NEGLIGIBLE_SHARE = 0.005;

/** A cost has no upper bound, so a rare seed can outweigh all the others. */
export function isCost(metric: Metric): boolean {
  return COSTS.test(metric);
}

const samplesOf = (runs: readonly Measures[], metric: Metric): number[] => runs.flatMap((run) => run[metric] ?? []);

/** Over the runs that had something to measure. */
export function estimateOf(runs: readonly Measures[], metric: Metric): Estimate | null {
  const samples = samplesOf(runs, metric);
  if (samples.length === 0) return null;
  if (metric !== 'deliveryRatio') return SHARES.includes(metric) ? estimateShare(samples) : estimateMean(samples);
  const messages = runs.reduce((sum, { generated }) => sum + generated, 0);
  return estimateShareOfTrials(samples, messages);
}

/** By Cochran's rule, Student's interval needs 25 g² samples of skewness g. Up to g = 1, chance alone would often fail it. */
export function isDecidedByFew(runs: readonly Measures[], metric: Metric): boolean {
  const samples = samplesOf(runs, metric);
  const [mean, skewness] = [meanOf(samples), Math.abs(skewnessOf(samples))];
  const standsOut = (sample: number): boolean => Math.abs(sample - mean) > NEGLIGIBLE_SHARE * Math.abs(mean);
  return skewness > 1 && samples.length < 25 * skewness ** 2 && samples.some(standsOut);
}

interface Summarised {
  study: Study;
  runs: readonly Measures[];
  summary: readonly { runs: number; decidedByFewSeeds?: readonly Metric[] }[];
}

/** About the metrics that are shown first. `decidedByFewSeeds` has the others too. */
export function intervalWarnings(result: Summarised): string[] {
  const { study, runs, summary } = result;
  const hasCosts = hasPacketRadio(study) && runs.some(({ generated }) => generated > 0);
  const shown = new Set([study.precision?.metric ?? leadingMetricOf(result), ...(hasCosts ? SHOWN_COSTS : [])]);
  const doubted = summary.map(({ decidedByFewSeeds = [] }) => decidedByFewSeeds.filter((metric) => shown.has(metric)));
  const [metrics, points] = [[...new Set(doubted.flat())], doubted.filter((some) => some.length > 0).length];
  const advice = `Add runs${study.baseline && hasCosts ? ', or compare costs by their typical ratio' : ''}`;
  const isShort = hasCosts && drawsNetwork(study) && summary.some(({ runs }) => isTooFew(runs));
  return doubtsOf(metrics, counted(points, 'grid point'), isShort).map((doubt) => `${doubt}. ${advice}`);
}

/** The same doubts of a ladder on a packet radio, which has the runs of each of its rungs. */
export function rungWarnings(scenario: Study['scenario'], rungs: readonly Measures[][], metric: Metric): string[] {
  const doubted = rungs.filter((runs) => isDecidedByFew(runs, metric)).length;
  const isSkewed = isCost(metric) || metric === 'deliveryRatio';
  const isShort = isSkewed && drawsNetwork({ scenario, vary: [] }) && isTooFew(rungs[0].length);
  return doubtsOf(doubted > 0 ? [metric] : [], counted(doubted, 'rung'), isShort).map((doubt) => `${doubt}. Add runs`);
}

const isTooFew = (runs: number): boolean => runs > 1 && runs < TELLING_RUNS;

function doubtsOf(decidedByFew: readonly Metric[], places: string, isShort: boolean): string[] {
  return [
    decidedByFew.length > 0 &&
      `a few seeds decide the mean of ${decidedByFew.join(', ')} at ${places}, so the intervals there may be too narrow`,
    isShort &&
      `each seed draws another network, and fewer than ${TELLING_RUNS} often miss the rare bad ones, so the intervals of mean costs and delivery may be too narrow`,
  ].filter((doubt) => doubt !== false);
}

/** Whether the seed decides which links there are, at any grid point. */
function drawsNetwork({ scenario, vary }: Pick<Study, 'scenario' | 'vary'>): boolean {
  const isDrawn = Boolean(scenario.topology.poisson ?? scenario.channel.shadowing?.sigmaDb);
  return isDrawn || /poisson|shadowing/.test(JSON.stringify(vary.filter(({ key }) => /^(topology|channel)/.test(key))));
}
