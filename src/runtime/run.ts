import { holdingFolder } from '../files/output/hold-folder.js';
import type { RunResult } from '../measure/result.js';
import { type Plan, planRun } from '../scenario/plan/plan.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { startEmulation } from './create-emulation.js';
import type { EmulationOptions, StepOptions } from './emulation.js';
import { addRunFiles, prepareRunFolder } from './run-folder.js';

export interface RunOptions extends EmulationOptions, StepOptions {
  /** Saves the result and the layout in this folder. */
  outDir?: string;
}

/** Emulates a scenario to its end. If `signal` aborts, the result so far comes back, marked as partial. */
export async function run(scenario: Scenario | ScenarioInput, options: RunOptions = {}): Promise<RunResult> {
  const startedAt = performance.now();
  return runPlan(await planRun(scenario, options), options, startedAt);
}

export async function runPlan(plan: Plan, options: RunOptions = {}, startedAt = performance.now()): Promise<RunResult> {
  if (options.outDir === undefined) return emulate(plan, options, startedAt);
  prepareRunFolder(options.outDir);
  return holdingFolder(options.outDir, () => emulate(plan, options, startedAt));
}

async function emulate(plan: Plan, options: RunOptions, startedAt: number): Promise<RunResult> {
  const emulation = await startEmulation(plan, options, startedAt);
  try {
    await emulation.step(emulation.totalSlots, options);
    const result = await emulation.result();
    for (const warning of result.warnings.slice(plan.warnings.length)) options.onWarning?.(warning);
    if (options.outDir !== undefined) addRunFiles(emulation.files, options.outDir, result, plan.site);
    return result;
  } finally {
    await emulation.close();
  }
}
