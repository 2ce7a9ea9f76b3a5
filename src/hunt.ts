/** Searching is the business of study/ and drawing that of report/, so what does both stands above them. */

import { join, resolve } from 'node:path';
import { CodeError } from './errors.js';
import { holdingFolder } from './files/output/hold-folder.js';
import { writeWhole } from './files/output/write-whole.js';
import type { RunResult } from './measure/result.js';
import { report } from './report/report.js';
import { run } from './runtime/run.js';
import { loadScenario } from './scenario/load-scenario.js';
import type { Overrides } from './scenario/overrides.js';
import type { PlanOptions } from './scenario/plan/plan.js';
import type { Scenario } from './scenario/schema.js';
import { designHunt } from './study/hunt/design.js';
import { claimHuntFolder, saveHunt } from './study/hunt/folder.js';
import type { HuntResult, SmallestFind } from './study/hunt/result.js';
import { Search, type SearchOptions } from './study/hunt/search.js';
import { smallestText } from './study/hunt/smallest-file.js';
import { Trials } from './study/hunt/trials.js';
import { openRunner, type RunnerOptions } from './study/open-runner.js';
import { MAX_RUNS } from './study/pool/limits.js';
import { checkWorkers } from './study/pool/local-pool.js';
import { requireWhole } from './study/requirements.js';
import type { ScenarioSource } from './study/sweep/design.js';

const DEFAULT_RUNS = 200;
/** Runs beyond a find are wasted, so fewer wait in a queue than for a sweep. */
const DEFAULT_QUEUED_RUNS = 32;

export interface HuntOptions extends SearchOptions, RunnerOptions, Omit<PlanOptions, 'debugNode'> {
  /** The most schedules of faults to try. Left out: 200. */
  runs?: number;
  set?: Overrides;
  /** Saves each run there, skips those that it already holds, and writes a find's files. Left out: nothing is saved. */
  outDir?: string;
}

/**
 * Searches for faults that break the scenario's `expect` or its code, and shrinks the first find. If `signal` aborts,
 * the result so far comes back, marked as partial.
 */
export async function hunt(source: ScenarioSource, options: HuntOptions = {}): Promise<HuntResult> {
  const { runs = DEFAULT_RUNS, set = {}, outDir, queue } = options;
  const { workers = queue === undefined ? undefined : DEFAULT_QUEUED_RUNS } = options;
  requireWhole('runs', runs, 1, MAX_RUNS);
  checkWorkers(workers);
  const design = await designHunt(source, set, options);
  const runner = await openRunner({ ...options, workers });
  try {
    const trials = new Trials(design, runner, options);
    const search = new Search(design, trials, options);
    if (outDir !== undefined) claimHuntFolder(outDir, trials.id);
    for (const warning of design.warnings) options.onWarning?.(warning);
    if (outDir === undefined) return await search.run(runs);
    return await holdingFolder(outDir, async () => {
      const result = await search.run(runs);
      if (result.smallest) result.files = await saveFind(design.scenario, result.smallest, outDir, options);
      if (options.signal?.aborted) return { ...result, partial: true };
      saveHunt(outDir, trials.id, result);
      return result;
    });
  } finally {
    await runner.close();
  }
}

/** The find's report is made from the file, which shows that the file fails by itself. */
async function saveFind(
  scenario: Scenario,
  find: SmallestFind,
  outDir: string,
  options: HuntOptions,
): Promise<string[]> {
  const { allowExec, noCode, signal, onWarning } = options;
  const files = [join(outDir, 'smallest.yaml')];
  writeWhole(files[0], smallestText(scenario, find, resolve(outDir)));
  const reported = async (one: Scenario, name: string): Promise<RunResult | undefined> => {
    try {
      const result = await run(one, { workers: 0, allowExec, noCode, signal, outDir: join(outDir, name) });
      if (result.partial) return undefined;
      files.push((await report(join(outDir, name))).file);
      return result;
    } catch (error) {
      if (!(error instanceof CodeError)) throw error;
      onWarning?.(`there is no report in ${join(outDir, name)}, because the run cannot go on after this failure`);
      return undefined;
    }
  };
  // A run has a result only if it goes on without the node whose code fails.
  const again = await reported(
    loadScenario(files[0], find.error ? { 'routing.onAgentFailure': 'crash-node' } : {}),
    'smallest',
  );
  if (again && again.agentFailures.length === 0 && (again.expectations ?? []).every(({ holds }) => holds))
    onWarning?.(`${files[0]} did not fail when it was run again. Does the code use the clock or Math.random?`);
  await reported({ ...scenario, seed: find.seed }, 'without-faults');
  return files;
}
