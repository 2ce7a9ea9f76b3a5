import type { RunResult } from '../measure/result.js';
import { type RunOptions, runPlan } from '../runtime/run.js';
import { withOverrides } from '../scenario/overrides.js';
import { type Plan, planRun } from '../scenario/plan.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';

export type CompareOptions = Omit<RunOptions, 'trace' | 'outDir' | 'inspect'>;

/** Runs the scenario once for each agent, on the same layout, fading and ALOHA coins. An abort leaves the rest out. */
export async function compare(
  scenario: Scenario | ScenarioInput,
  agents: readonly string[],
  options: CompareOptions = {},
): Promise<Record<string, RunResult>> {
  const plans: Plan[] = [];
  for (const agent of agents) plans.push(await planRun(withOverrides(scenario, { 'routing.agent': agent }), options));
  for (const warning of new Set(plans.flatMap(({ warnings }) => warnings))) options.onWarning?.(warning);
  const results: [string, RunResult][] = [];
  for (const [index, plan] of plans.entries()) {
    const onProgress = (done: number, total: number): void =>
      options.onProgress?.(index * total + done, plans.length * total);
    results.push([agents[index], await runPlan(plan, { ...options, onProgress, onWarning: undefined })]);
    if (options.signal?.aborted) break;
  }
  return Object.fromEntries(results);
}
