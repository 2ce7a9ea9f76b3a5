/** The result of a sweep, as `--json` prints it. Rows are in grid order, then in the order of the seeds. */

import { isDeepStrictEqual } from 'node:util';
import { estimateTypicalRatio } from '../../math/skewed-estimates.js';
import { type Estimate, estimateMean, estimateRatio } from '../../math/statistics.js';
import { hasEerSettled } from '../../measure/ideal/settling.js';
import { IDEAL_METRICS, type IdealMetric, type Measures, type Metric } from '../../measure/metrics/measures.js';
import { metricsOf } from '../../measure/metrics/names.js';
import type { Overrides } from '../../scenario/overrides.js';
import { nameOfBuild } from '../pool/build.js';
import { expectationsOver, type SweepExpectation } from './expectations.js';
import { gridOf, sizeOf } from './grid.js';
import { measuresIn, type Outcomes, precisionOf, runsWanted } from './replications.js';
import { type Study, SWEEP_FORMAT, SWEEP_VERSION, seedOf } from './study.js';
import { estimateOf, intervalWarnings, isDecidedByFew } from './trust.js';

interface AtPoint {
  /** The varied keys' values. */
  values: Overrides;
}

export interface SweepRun extends AtPoint, Measures {
  seed: number;
  /** As in a run's result. */
  eerSettled: boolean | null;
}

export interface SweepFailure extends AtPoint {
  seed: number;
  error: string;
}

/** The ideal radio's metrics are always there, and the others in a study with a packet radio. */
type Estimates = Record<IdealMetric, Estimate | null> & Partial<Record<Metric, Estimate | null>>;

/** Each metric's mean over the runs, with its interval. Null where no run had anything to measure. */
export interface SweepPoint extends AtPoint, Estimates {
  /** Those that finished. */
  runs: number;
  failed: number;
  /** Null unless a precision was asked for. */
  precisionReached: boolean | null;
  /** False if the eeR of any of its runs has not settled. */
  eerSettled: boolean | null;
  /** The metrics whose runs are so skewed that their intervals may be too narrow. */
  decidedByFewSeeds?: Metric[];
}

/** A grid point against the one that has the baseline's value instead, on the seeds that both finished. */
export interface SweepDifference extends AtPoint {
  metric: Metric;
  pairs: number;
  /** This point minus the baseline. */
  difference: Estimate;
  /** This point over the baseline. Null where the baseline's mean is 0. */
  ratio: Estimate | null;
  /** The geometric mean of the seeds' own ratios, which no rare seed decides. Null unless all values are above 0. */
  typicalRatio?: Estimate | null;
}

export interface SweepResult {
  format: typeof SWEEP_FORMAT;
  version: typeof SWEEP_VERSION;
  study: Study;
  /** The runs that have neither finished nor failed: after an interruption, or in other shards. */
  missing: number;
  /** How many of `runs` each earlier build did, by its name. Empty unless builds were mixed. */
  runsOfEarlierBuilds: Record<string, number>;
  runs: SweepRun[];
  summary: SweepPoint[];
  differences: SweepDifference[];
  failures: SweepFailure[];
  /** Where the scenario has `expect`: for each grid point that has runs. */
  expectations?: (AtPoint & SweepExpectation)[];
}

export function resultOf(study: Study, all: Outcomes): SweepResult {
  const grid = gridOf(study.vary);
  const outcomes = all.map((ofPoint) => Array.from({ length: runsWanted(study, ofPoint) }, (_, run) => ofPoint[run]));
  const rows = outcomes.flatMap((ofPoint, point) =>
    ofPoint.map((outcome, replication) => ({ values: grid[point], seed: seedOf(study, replication), outcome })),
  );
  const runs = rows.flatMap(({ outcome, ...run }) => {
    const measures = measuresIn(outcome);
    return measures ? { ...run, ...measures, eerSettled: settledAt(study, run.values, [measures]) } : [];
  });
  const metrics = metricsOf(study, runs);
  return {
    format: SWEEP_FORMAT,
    version: SWEEP_VERSION,
    study,
    missing: rows.filter(({ outcome }) => !outcome).length,
    runsOfEarlierBuilds: countEarlierRuns(study, outcomes),
    runs,
    summary: outcomes.map((ofPoint, point) => summarise(study, grid[point], ofPoint, metrics)),
    differences: differencesOf(study, grid, outcomes, metrics),
    failures: rows.flatMap(({ outcome, ...run }) =>
      outcome && 'error' in outcome ? { ...run, error: outcome.error } : [],
    ),
    ...(study.scenario.expect && {
      expectations: outcomes.flatMap((ofPoint, point) =>
        expectationsOver(study, ofPoint).map((one) => ({ values: grid[point], ...one })),
      ),
    }),
  };
}

function countEarlierRuns({ earlierBuilds = [] }: Study, outcomes: Outcomes): Record<string, number> {
  const counts = earlierBuilds.map((build) => {
    const runs = outcomes.flat().filter((outcome) => measuresIn(outcome) && outcome?.study === build.id);
    return [nameOfBuild(build), runs.length] as const;
  });
  return Object.fromEntries(counts.filter(([, runs]) => runs > 0));
}

/** These go with every use of a sweep. */
export function resultWarnings(result: SweepResult): string[] {
  return [...mixedBuildWarnings(result), ...intervalWarnings(result)];
}

function mixedBuildWarnings({ study, runs, runsOfEarlierBuilds }: SweepResult): string[] {
  return Object.entries(runsOfEarlierBuilds).map(
    ([build, count]) =>
      `wanet ${build} did ${count} of the ${runs.length} runs, and its results may differ from those of ${nameOfBuild(study)}. For runs of one build, sweep into a new folder`,
  );
}

/** From the counts, which sweeps of every release hold. */
function settledAt({ scenario }: Study, values: Overrides, runs: Measures[]): boolean | null {
  const varied = values.traffic as { model?: string } | undefined;
  const model = values['traffic.model'] ?? (varied ? (varied.model ?? 'saturated') : scenario.traffic.model);
  const measured = runs.filter(({ eer }) => eer !== null);
  return measured.length === 0 ? null : measured.every((run) => hasEerSettled(String(model), run));
}

function summarise(study: Study, values: Overrides, outcomes: Outcomes[number], metrics: Metric[]): SweepPoint {
  const { precision } = study;
  const runs = outcomes.flatMap((outcome) => measuresIn(outcome) ?? []);
  const estimates = Object.fromEntries(
    [...IDEAL_METRICS, ...metrics].map((metric) => [metric, estimateOf(runs, metric)]),
  );
  return {
    values,
    runs: runs.length,
    failed: outcomes.filter((outcome) => outcome && 'error' in outcome).length,
    precisionReached:
      precision &&
      runs.length === outcomes.length &&
      precisionOf(estimates[precision.metric] ?? null) <= precision.share,
    eerSettled: settledAt(study, values, runs),
    decidedByFewSeeds: metrics.filter((metric) => isDecidedByFew(runs, metric)),
    ...(estimates as Estimates),
  };
}

function differencesOf(
  { vary, baseline }: Study,
  grid: Overrides[],
  outcomes: Outcomes,
  metrics: Metric[],
): SweepDifference[] {
  if (!baseline) return [];
  const axis = vary.findIndex(({ key }) => key === baseline.key);
  const choices = vary[axis].values;
  const chosen = choices.findIndex((value) => isDeepStrictEqual(value, baseline.value));
  const stride = sizeOf(vary.slice(axis + 1));
  return grid.flatMap((values, point) => {
    const partner = point + stride * (chosen - (Math.floor(point / stride) % choices.length));
    if (partner === point) return [];
    return metrics.flatMap((metric) => {
      const paired = pairedEstimates(outcomes[point], outcomes[partner], metric);
      return paired ? { values, metric, ...paired } : [];
    });
  });
}

function pairedEstimates(
  own: Outcomes[number],
  baseline: Outcomes[number],
  metric: Metric,
): Pick<SweepDifference, 'pairs' | 'difference' | 'ratio' | 'typicalRatio'> | undefined {
  const [tops, bottoms]: number[][] = [[], []];
  for (const [replication, outcome] of own.entries()) {
    const [top, bottom] = [measuresIn(outcome)?.[metric], measuresIn(baseline[replication])?.[metric]];
    if (typeof top !== 'number' || typeof bottom !== 'number') continue;
    tops.push(top);
    bottoms.push(bottom);
  }
  if (tops.length === 0) return undefined;
  const difference = estimateMean(tops.map((top, pair) => top - bottoms[pair]));
  const [ratio, typicalRatio] = [estimateRatio(tops, bottoms), estimateTypicalRatio(tops, bottoms)];
  return { pairs: tops.length, difference, ratio, typicalRatio };
}
