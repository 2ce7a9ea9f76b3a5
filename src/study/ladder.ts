import { InputError } from '../errors.js';
import { type Estimate, estimateMean, estimateRatio, meanOf } from '../math/statistics.js';
import { type Measures, type Metric, measuresOf } from '../measure/metrics/measures.js';
import { checkMetric, mainMetricOf } from '../measure/metrics/names.js';
import { isReportedMetric } from '../measure/metrics/packet-measures.js';
import { isPacketRadio } from '../radios/catalogue.js';
import { runPlan } from '../runtime/run.js';
import { withOverrides } from '../scenario/overrides.js';
import { parseScenario } from '../scenario/parse-scenario.js';
import { planRun } from '../scenario/plan/plan.js';
import { IDEAL_MODEL } from '../scenario/radio-keys.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { type CompareOptions, planComparedRun } from './compare.js';
import { type Step, stepsFor } from './ladder-steps.js';
import { studyWarningsOf } from './seed-warnings.js';
import { estimateOf, rungWarnings } from './sweep/trust.js';
import { warnOnce } from './warn-once.js';

const DEFAULT_LADDER_RUNS = 4;
const MORE_IS_BETTER: Metric[] = [
  'adorp',
  'eer',
  'deliveryRatio',
  'coverage',
  'macReceived',
  'macSucceeded',
  'goodputMbps',
  'linkGoodputMbps',
  'meanRateMbps',
  'bitMetresPerSecond',
  'deliveredBitMetresPerSecond',
];

export interface LadderOptions extends CompareOptions {
  /** Left out: the scenario's. */
  agents?: readonly string[];
  /** Seeds, counting up from the scenario's. */
  runs?: number;
  /** On the ideal radio. Left out: the scenario's `mac.beaconShare`, or 0.1 if that is 0. */
  beaconShare?: number;
  /** Any metric of a sweep. Left out: `adorp` on the ideal radio, and `deliveryRatio` on a packet radio. */
  metric?: string;
}

export interface Rung {
  step: string;
  /** Of the ladder's metric, over the seeds that have one. */
  value: Estimate | null;
  /** Whatever the metric. A packet radio has none: its mean is NaN, which JSON saves as null. */
  adorp: Estimate;
  /** The rise from the rung before, as a share of the first rung's value, on paired seeds. */
  change: Estimate | null;
  /** The same, signed so that worse is above 0. Null for a metric that has no better end. */
  cost: Estimate | null;
  shareOfIdeal: Estimate | null;
}

export interface LadderResult {
  format: 'wanet-ladder';
  version: 1;
  partial: boolean;
  metric: Metric;
  /** On a packet radio: `routing.stack`. */
  stack?: string;
  seeds: number[];
  /** Each step's scenario is the given one with these keys set. */
  steps: Step[];
  agents: Record<string, Rung[]>;
  warnings: string[];
}

/** Prices each piece of realism. An abort keeps the seeds that every agent and step has finished. */
export async function ladder(input: Scenario | ScenarioInput, options: LadderOptions = {}): Promise<LadderResult> {
  const scenario = parseScenario(input);
  const radios = { radios: [scenario.radio?.model ?? IDEAL_MODEL] };
  const metric = (options.metric ?? mainMetricOf({ ...radios, scenario })) as Metric;
  checkMetric(metric, radios);
  if (isPacketRadio(scenario.radio) && options.beaconShare !== undefined)
    throw new InputError(`a beacon's share means nothing on the ${scenario.radio.model} radio: its beacons are frames`);
  const { agents = [scenario.routing.agent], runs = DEFAULT_LADDER_RUNS, signal } = options;
  if (!(Number.isInteger(runs) && runs >= 1)) throw new InputError(`runs must be a whole number above 0, not ${runs}`);
  const steps = stepsFor(scenario, options.beaconShare);
  const variant = (agent: string, step: number, seed: number): Scenario =>
    withOverrides(scenario, { ...steps[step].overrides, 'routing.agent': agent, seed });

  // The last step has everything in it, so a mistake shows before any time is spent.
  const warnings: string[] = [];
  const onWarning = warnOnce((warning) => {
    warnings.push(warning);
    options.onWarning?.(warning);
  });
  let stack: string | undefined;
  const planLast = options.agents ? planComparedRun : planRun;
  for (const agent of agents)
    studyWarningsOf(await planLast(variant(agent, steps.length - 1, scenario.seed), options)).forEach(onWarning);

  const cells = agents.flatMap((agent) => steps.map((_, step) => ({ agent, step, measures: [] as Measures[] })));
  const seeds: number[] = [];
  for (let seed = scenario.seed; seeds.length < runs && !signal?.aborted; seed++) {
    for (const [index, { agent, step, measures }] of cells.entries()) {
      if (signal?.aborted) break;
      const plan = await planRun(variant(agent, step, seed), options);
      if (step === steps.length - 1) studyWarningsOf(plan).forEach(onWarning);
      // The plan's own warnings have been given, in a study's words.
      const result = await runPlan({ ...plan, warnings: [] }, { workers: options.workers, signal, onWarning });
      measures.push(measuresOf(result));
      stack = plan.scenario.routing.stack;
      options.onProgress?.(seeds.length * cells.length + index + 1, runs * cells.length);
    }
    if (!signal?.aborted) seeds.push(seed);
  }

  const finished = cells.map((cell) => ({ ...cell, measures: cell.measures.slice(0, seeds.length) }));
  const gaps = finished.flatMap(({ measures }) => measures).filter((run) => figureOf(run, metric) === null).length;
  if (gaps > 0)
    onWarning(
      `${gaps} of ${cells.length * seeds.length} runs have no ${metric}, and are left out: wanet run shows what a run measures`,
    );
  const runsByRung = finished.map(({ measures }) => measures);
  if (isPacketRadio(scenario.radio)) rungWarnings(scenario, runsByRung, metric).forEach(onWarning);
  const measuresBy = (agent: string): Measures[][] =>
    finished.filter((cell) => cell.agent === agent).map(({ measures }) => measures);
  const rungs = seeds.length === 0 ? [] : agents.map((agent) => [agent, rungsOf(steps, measuresBy(agent), metric)]);
  return {
    format: 'wanet-ladder',
    version: 1,
    partial: seeds.length < runs,
    metric,
    ...(stack !== undefined && { stack }),
    seeds,
    steps,
    agents: Object.fromEntries(rungs),
    warnings,
  };
}

/** On the ideal radio, a run in which nothing was sent made no progress. */
function figureOf(run: Measures, metric: Metric): number | null {
  return run[metric] ?? (metric === 'adorp' ? 0 : null);
}

/** `runs` are by step, then by seed. */
function rungsOf(steps: Step[], runs: Measures[][], metric: Metric): Rung[] {
  /** The values of these steps, on the seeds that all of them have. */
  const paired = (...some: number[]): number[][] => {
    const seeds = [...runs[0].keys()].filter((seed) =>
      some.every((step) => figureOf(runs[step][seed], metric) !== null),
    );
    return some.map((step) => seeds.map((seed) => figureOf(runs[step][seed], metric) as number));
  };
  const ratioOf = (tops: number[], bottoms: number[]): Estimate | null =>
    tops.length > 0 ? estimateRatio(tops, bottoms) : null;
  const changeTo = (step: number, sign: number | undefined): Estimate | null => {
    if (step === 0 || sign === undefined) return null;
    const [ideal, before, after] = paired(0, step - 1, step);
    const changes = after.map((value, seed) => sign * value - sign * before[seed]);
    // A metric such as a mean RSSI is below 0.
    return ratioOf(changes, meanOf(ideal) < 0 ? ideal.map((value) => -value) : ideal);
  };
  return steps.map(({ step }, index) => {
    const [own, ideal] = paired(index, 0);
    const adorps = runs[index].map(({ adorp }) => adorp ?? 0);
    const isPacket = runs[index].some((run) => 'macSent' in run);
    return {
      step,
      value: metric === 'adorp' ? estimateMean(adorps) : estimateOf(runs[index], metric),
      adorp: isPacket ? { mean: Number.NaN, ci95: null } : estimateMean(adorps),
      change: changeTo(index, 1),
      cost: changeTo(index, worseWayOf(metric)),
      shareOfIdeal: ratioOf(own, ideal),
    };
  });
}

/** 1 where more is worse, and −1 where less is. What a stack reports may be either. */
function worseWayOf(metric: Metric): number | undefined {
  if (isReportedMetric(metric)) return undefined;
  return MORE_IS_BETTER.includes(metric) ? -1 : 1;
}
