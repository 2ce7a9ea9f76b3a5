import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../errors.js';
import { grouped } from '../../files/output/counts.js';
import type { Metric } from '../../measure/metrics/measures.js';
import { MAX_RUNS } from '../pool/limits.js';
import { labelOf, sizeOf } from './grid.js';
import type { Axis, Precision, StudySettings } from './study.js';

const DEFAULT_RUNS = 5;
/** Fewer runs often look precise by chance, and stopping there would make the intervals too narrow. */
const DEFAULT_LEAST_RUNS = 10;
const DEFAULT_MAX_RUNS = 200;
/** The first of these that is varied gives the baseline, unless one is chosen. */
const BASELINE_KEYS = ['routing.stack', 'routing.agent'];

export interface SettingsOptions {
  /** Replications at each grid point, on the same seeds. With `precision`, the least number. */
  runs?: number;
  /** Replicate until a point's 95% interval is within this share of its mean: 0.01 is ±1%. */
  precision?: number;
  /** Left out: adorp, or deliveryRatio on a packet radio. */
  precisionOf?: Metric;
  maxRuns?: number;
  /** One varied key and one of its values, to compare the others with. Left out: the first stack, or else agent. */
  baseline?: Readonly<Record<string, unknown>>;
}

export function settingsOf(options: SettingsOptions, axes: readonly Axis[], seeds: number[] | null): StudySettings {
  const runs = seeds?.length ?? options.runs ?? defaultRuns(options);
  if (seeds && (options.precision !== undefined || ![undefined, 1, runs].includes(options.runs)))
    throw new InputError('the varied seeds are the replications, so leave out --runs and --precision');
  checkWhole('runs', runs, 1);
  const precision = precisionOf(options, runs);
  const [points, mostRuns] = [sizeOf(axes), precision?.maxRuns ?? runs];
  if (points * mostRuns > MAX_RUNS) {
    throw new InputError(
      `${grouped(points)} grid points with ${grouped(mostRuns)} runs each are too many; the limit is ${grouped(MAX_RUNS)} runs in all`,
    );
  }
  return { runs, precision, baseline: baselineOf(options.baseline, axes) };
}

function defaultRuns({ precision, maxRuns = DEFAULT_MAX_RUNS }: SettingsOptions): number {
  return precision === undefined ? DEFAULT_RUNS : Math.min(DEFAULT_LEAST_RUNS, maxRuns);
}

function precisionOf(options: SettingsOptions, runs: number): Precision | null {
  const { precision: share, precisionOf: metric = 'adorp', maxRuns = Math.max(runs, DEFAULT_MAX_RUNS) } = options;
  if (share === undefined) {
    if (options.maxRuns === undefined && options.precisionOf === undefined) return null;
    throw new InputError('--max-runs and --precision-of need --precision');
  }
  if (!(share > 0 && share < 1)) throw new InputError(`precision must be above 0 and below 1, not ${share}`);
  checkWhole('with a precision, runs', runs, 2);
  checkWhole('the most runs', maxRuns, runs);
  return { metric, share, maxRuns };
}

export function baselineOf(chosen: SettingsOptions['baseline'], axes: readonly Axis[]): StudySettings['baseline'] {
  if (chosen === undefined) {
    const [axis] = BASELINE_KEYS.flatMap((name) => axes.filter(({ key, values }) => key === name && values.length > 1));
    return axis ? { key: axis.key, value: axis.values[0] } : null;
  }
  const entries = Object.entries(chosen);
  if (entries.length !== 1) throw new InputError('the baseline is one varied key and one of its values');
  const [[key, value]] = entries;
  const axis = axes.find((axis) => axis.key === key);
  if (!axis) throw new InputError(`the baseline's key, ${key}, is not varied`);
  if (!axis.values.some((other) => isDeepStrictEqual(other, value)))
    throw new InputError(`the baseline, ${labelOf(value)}, is not among the values of ${key}`);
  return { key, value };
}

function checkWhole(name: string, value: number, least: number): void {
  if (!(Number.isInteger(value) && value >= least))
    throw new InputError(`${name} must be a whole number of at least ${least}, not ${value}`);
}
