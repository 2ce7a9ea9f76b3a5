import { basename } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { InputError } from '../../errors.js';
import { checkExpectations } from '../../measure/metrics/expectations.js';
import { checkMetric, mainMetricOf } from '../../measure/metrics/names.js';
import { loadScenario } from '../../scenario/load-scenario.js';
import { type Overrides, withOverrides } from '../../scenario/overrides.js';
import { type Plan, type PlanOptions, planRun } from '../../scenario/plan/plan.js';
import { IDEAL_MODEL, isIdealModel } from '../../scenario/radio-keys.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import { planComparedRun } from '../compare.js';
import { THIS_BUILD } from '../pool/build.js';
import { digestOf, type Inputs, inputsOf, withoutPaths } from '../pool/digest.js';
import { studyWarningsOf } from '../seed-warnings.js';
import { checkAxes, describePoint, gridOf } from './grid.js';
import { type SettingsOptions, settingsOf } from './settings.js';
import type { Axis, Study } from './study.js';

/** Where only some grid points have it, they are the study's control. */
const ZERO_STRENGTH = /its strength is zero$/;

/** A scenario, or the path of a file that holds one. It may lack a key that `vary` or `set` gives. */
export type ScenarioSource = Scenario | ScenarioInput | string;

export interface DesignOptions extends SettingsOptions, PlanOptions {
  /** The values of each dotted scenario key. Values of `seed` name the replications. */
  vary?: Readonly<Record<string, readonly unknown[]>>;
  /** Holds at every grid point. */
  set?: Overrides;
  signal?: AbortSignal;
}

export interface GridPoint {
  scenario: Scenario;
  inputs: Inputs;
}

/** A study whose every grid point has been read, compiled and checked. */
export interface Design {
  study: Study;
  points: GridPoint[];
  warnings: string[];
}

export function scenarioFrom(source: ScenarioSource, overrides: Overrides): Scenario {
  return typeof source === 'string' ? loadScenario(source, overrides) : withOverrides(source, overrides);
}

export async function designStudy(source: ScenarioSource, options: DesignOptions): Promise<Design> {
  const { vary, seeds } = axesOf(options);
  const settings = settingsOf(options, vary, seeds);
  const grid = gridOf(vary);
  // The quick checks come first, for all points, so that a typing error does not wait for a compiler.
  const scenarios = await atEachPoint(grid, options.signal, (values) => {
    const overrides = sectionsFirst({ ...options.set, ...values, ...(seeds && { seed: seeds[0] }) });
    const scenario = scenarioFrom(source, overrides);
    checkExpectations(scenario);
    return scenario;
  });
  const [scenario] = scenarios;
  const radios = radiosOf(scenarios);
  if (settings.precision) {
    settings.precision.metric = options.precisionOf ?? mainMetricOf({ ...radios, scenario });
    checkMetric(settings.precision.metric, radios);
  }
  if (!seeds && scenario.seed > Number.MAX_SAFE_INTEGER - (settings.precision?.maxRuns ?? settings.runs))
    throw new InputError(`seed ${scenario.seed} is too large to count on from`);
  const warnings = new Map<string, string[]>();
  const points = await atEachPoint(grid, options.signal, async (values, point) => {
    const plan = await ('routing.agent' in values ? planComparedRun : planRun)(scenarios[point], options);
    if ('routing.stack' in values) checkComparedStack(plan);
    for (const warning of studyWarningsOf(plan))
      warnings.set(warning, [...(warnings.get(warning) ?? []), describePoint(values)]);
    return { scenario: scenarios[point], inputs: await inputsOf(plan, options) };
  });
  const contents = points.map(({ scenario, inputs }) => digestOf(withoutPaths(scenario, inputs)));
  const id = digestOf([THIS_BUILD, vary, seeds, contents]);
  const study = { id, ...THIS_BUILD, vary, seeds, ...settings, ...radios, scenario, files: filesOf(points) };
  const placed = [...warnings]
    .filter(([warning, places]) => places.length === grid.length || !ZERO_STRENGTH.test(warning))
    .map(([warning, places]) => `${warning}${whereIn(places, grid.length)}`);
  return { study: placed.length > 0 ? { ...study, warnings: placed } : study, points, warnings: placed };
}

function axesOf({ vary = {}, set = {} }: DesignOptions): { vary: Axis[]; seeds: number[] | null } {
  const all = Object.entries(vary).map(([key, values]) => ({ key, values: values as unknown[] }));
  const [axes, seedAxes] = [all.filter(({ key }) => key !== 'seed'), all.filter(({ key }) => key === 'seed')];
  checkAxes(axes);
  checkAxes(seedAxes);
  const twice = all.find(({ key }) => Object.hasOwn(set, key));
  if (twice) throw new InputError(`${twice.key} is both set and varied`);
  const idle = all.find(({ key }) => /^(expect|hunt)\b/.test(key));
  if (idle) throw new InputError(`${idle.key} changes no run, so it cannot be varied`);
  if (vary.seed?.some((seed) => !(Number.isSafeInteger(seed) && (seed as number) >= 0)))
    throw new InputError('vary seed: a seed is a whole number from 0');
  // Through JSON, so that the values are the same now and when they are read back.
  return JSON.parse(JSON.stringify({ vary: axes, seeds: vary.seed ?? null }));
}

function radiosOf(scenarios: Scenario[]): Pick<Study, 'radios'> {
  const radios = [...new Set(scenarios.map(({ radio }) => radio?.model ?? IDEAL_MODEL))];
  return radios.every(isIdealModel) ? {} : { radios };
}

/** The point will go by the name of its `routing.stack`, which groups and listed nodes override. */
function checkComparedStack({ scenario, packet, warnings }: Plan): void {
  if (!packet) return;
  const { stack } = scenario.routing;
  const others = packet.stacks.filter(({ reference }) => reference !== stack);
  if (others.length === packet.stacks.length)
    throw new InputError(`no node would run ${stack}: routing.groups or topology.nodes gives each its own stack`);
  if (others.length > 0)
    warnings.push('nodes that routing.groups or topology.nodes gives a stack keep it, whichever is compared');
}

/** Puts `channel.fading` before `channel.fading.dopplerHz`, which it would otherwise undo. */
function sectionsFirst(overrides: Overrides): Overrides {
  const entries: [string, unknown][] = [];
  for (const entry of Object.entries(overrides)) {
    const inner = entries.findIndex(([key]) => key.startsWith(`${entry[0]}.`));
    entries.splice(inner < 0 ? entries.length : inner, 0, entry);
  }
  return Object.fromEntries(entries);
}

async function atEachPoint<Value>(
  grid: Overrides[],
  signal: AbortSignal | undefined,
  work: (values: Overrides, point: number) => Value | Promise<Value>,
): Promise<Value[]> {
  const results: Value[] = [];
  for (const [point, values] of grid.entries()) {
    try {
      results.push(await work(values, point));
    } catch (error) {
      if (error instanceof Error && grid.length > 1) error.message += `\n(at the grid point ${describePoint(values)})`;
      throw error;
    }
    await nextTurn();
    signal?.throwIfAborted();
  }
  return results;
}

function whereIn(places: string[], gridSize: number): string {
  if (places.length >= gridSize) return '';
  return ` (at ${places[0]}${places.length > 1 ? `, and ${places.length - 1} more` : ''})`;
}

function filesOf(points: GridPoint[]): Study['files'] {
  const files = new Map<string, string>();
  for (const [path, digest] of points.flatMap(({ inputs }) => Object.entries(inputs))) {
    files.set(basename(path), digestOf([files.get(basename(path)), digest]));
  }
  return Object.fromEntries(files);
}
