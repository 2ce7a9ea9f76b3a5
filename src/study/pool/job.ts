import { CodeError, messageOf } from '../../errors.js';
import { measuresOf } from '../../measure/metrics/measures.js';
import { MAX_REPORTED_NAMES } from '../../measure/metrics/packet-measures.js';
import { runPlan } from '../../runtime/run.js';
import { type Plan, type PlanOptions, planRun } from '../../scenario/plan/plan.js';
import type { Scenario } from '../../scenario/schema.js';
import { drawnDoubtsOf } from '../seed-warnings.js';
import { type Inputs, inputsOf } from './digest.js';
import type { RunOutcome } from './outcome.js';

/** One run of a sweep, whose files are still to be read. */
export interface Job extends PlanOptions {
  /** The same for this run of this study wherever it is started. */
  name: string;
  scenario: Scenario;
  /** What its files held when the sweep began. */
  inputs: Inputs;
}

/** Where a sweep's runs are done. */
export interface Runner<Work = Job> {
  /** How many runs may be under way at once. */
  readonly capacity: number;
  /** Undefined if `signal` cut the run short. Rejects only when no further run could succeed. */
  run(work: Work, signal: AbortSignal): Promise<RunOutcome | undefined>;
  close(): Promise<void>;
}

export async function planJob(job: Job): Promise<Plan> {
  const plan = await planRun(job.scenario, job);
  const inputs = await inputsOf(plan, job);
  const changed = Object.keys(inputs).find((name) => inputs[name] !== job.inputs[name]);
  if (changed) throw new Error(`${changed} has changed since the sweep began. Put it back, or start a new sweep`);
  return plan;
}

/** Does a run in this thread. Undefined if `signal` cut it short. */
export async function perform(work: Job | Plan, signal?: AbortSignal): Promise<RunOutcome | undefined> {
  try {
    const plan = 'site' in work ? work : await planJob(work);
    const result = await runPlan(plan, { workers: 0, signal });
    const doubts = [...drawnDoubtsOf(plan), ...result.warnings.slice(plan.warnings.length)];
    if (Object.keys(result.reported ?? {}).length > MAX_REPORTED_NAMES)
      doubts.push(`the tables have only the first ${MAX_REPORTED_NAMES} reported names: let nodes share their names`);
    return result.partial ? undefined : { measures: measuresOf(result), doubts };
  } catch (error) {
    return signal?.aborted
      ? undefined
      : { error: messageOf(error), ...(error instanceof CodeError && { isOfCode: true }) };
  }
}
