/** What a sweep is, as `sweep.json` stores it. */

import type { Metric } from '../../measure/metrics/measures.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Build, EarlierBuild } from '../pool/build.js';

export const SWEEP_FORMAT = 'wanet-sweep';
export const SWEEP_VERSION = 1;

export interface Axis {
  key: string;
  values: unknown[];
}

/** Replicate until the 95% interval of `metric` is within `share` of its mean, or for `maxRuns`. */
export interface Precision {
  metric: Metric;
  share: number;
  maxRuns: number;
}

/** What may change from one command to the next within one study. */
export interface StudySettings {
  /** At each grid point; the least number, if there is a precision. */
  runs: number;
  precision: Precision | null;
  /** What the other values of one varied key are compared with. */
  baseline: { key: string; value: unknown } | null;
}

export interface Study extends StudySettings, Build {
  /** Hashes all that decides a run's result: the build, the grid, the seeds, the layouts and the code. */
  id: string;
  /** The builds whose runs were kept by `mixBuilds`. */
  earlierBuilds?: EarlierBuild[];
  /** The grid is the product of these; the last changes fastest. */
  vary: Axis[];
  /** Null: `scenario.seed` and the numbers after it. */
  seeds: number[] | null;
  /** The radio models of the grid. Left out: only the ideal one. */
  radios?: string[];
  /** At the first grid point. */
  scenario: Scenario;
  /** A hash by the name of each file that was read, to say what changed. */
  files: Record<string, string>;
  /** Those of the grid points' plans. Left out: there are none, or the build did not keep them. */
  warnings?: string[];
}

/** Whether runs that are marked with `id` belong to the study. */
export function ownsId(study: Study, id: unknown): boolean {
  return [study, ...(study.earlierBuilds ?? [])].some((build) => build.id === id);
}

/** `study`, owning the runs of the others as well. */
export function withRunsOf(study: Study, others: readonly Study[]): Study {
  const builds = new Map<string, EarlierBuild>();
  for (const { id, wanetVersion, engine } of [study, ...others].flatMap((one) => [...(one.earlierBuilds ?? []), one])) {
    if (id !== study.id) builds.set(id, { id, wanetVersion, ...(engine && { engine }) });
  }
  return builds.size > 0 ? { ...study, earlierBuilds: [...builds.values()] } : study;
}

/** One run of a study. Grid points and replications are numbered from 0. */
export interface RunKey {
  point: number;
  replication: number;
}

export function seedOf({ seeds, scenario }: Study, replication: number): number {
  return seeds ? seeds[replication] : scenario.seed + replication;
}
