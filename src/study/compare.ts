import { InputError } from '../errors.js';
import type { RunResult } from '../measure/result.js';
import { type RunOptions, runPlan } from '../runtime/run.js';
import { withOverrides } from '../scenario/overrides.js';
import { type Plan, type PlanOptions, planRun } from '../scenario/plan/plan.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { warnOnce } from './warn-once.js';

export type CompareOptions = Omit<RunOptions, 'trace' | 'outDir' | 'inspect'>;

/** Runs the scenario once for each agent, on the same layout, fading and ALOHA coins. An abort leaves the rest out. */
export async function compare(
  scenario: Scenario | ScenarioInput,
  agents: readonly string[],
  options: CompareOptions = {},
): Promise<Record<string, RunResult>> {
  const plans: Plan[] = [];
  for (const agent of agents)
    plans.push(await planComparedRun(withOverrides(scenario, { 'routing.agent': agent }), options));
  const onWarning = warnOnce(options.onWarning);
  plans.flatMap(({ warnings }) => warnings).forEach(onWarning);
  const results: [string, RunResult][] = [];
  for (const [index, plan] of plans.entries()) {
    const onProgress = (done: number, total: number): void =>
      options.onProgress?.(index * total + done, plans.length * total);
    results.push([agents[index], await runPlan(plan, { ...options, onProgress, onWarning })]);
    if (options.signal?.aborted) break;
  }
  return Object.fromEntries(results);
}

/** For a run that will go by the name of its `routing.agent`, which groups and listed nodes override. */
export async function planComparedRun(scenario: Scenario, options: PlanOptions): Promise<Plan> {
  const plan = await planRun(scenario, options);
  const { agent } = plan.scenario.routing;
  if (!plan.agents.some(({ reference }) => reference === agent))
    throw new InputError(`no node would run ${agent}: routing.groups or topology.nodes gives each its own agent`);
  if (plan.agents.length > 1)
    plan.warnings.push('nodes that routing.groups or topology.nodes gives an agent keep it, whichever is compared');
  return plan;
}
