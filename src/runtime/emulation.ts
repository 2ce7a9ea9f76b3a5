import { InputError } from '../errors.js';
import type { InjectedFault } from '../faults/plan-injection.js';
import type { RunResult } from '../measure/result.js';
import type { Inspector } from '../node/node.js';
import type { Knowledge } from '../routing/knowledge.js';
import { addressOf } from '../scenario/check-ids.js';
import { Place } from '../scenario/place.js';
import { type Plan, type PlanOptions, planRun } from '../scenario/plan.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import type { TraceFilter } from '../trace/records.js';
import { Director } from './director.js';
import { keepGarbageYoung } from './keep-garbage-young.js';

export interface EmulationOptions extends PlanOptions {
  /** 0 runs everything in the calling thread; left out: by size. */
  workers?: number;
  /** Gets xstate's inspection events from every node. The nodes then run in the calling thread. */
  inspect?: Inspector;
  trace?: TraceFilter & { file: string };
  onWarning?(warning: string): void;
  /** Gets what agents log. */
  onLog?(line: { slot: number; node: string; text: string }): void;
}

export interface StepOptions {
  /** Stops early, between two slots. */
  signal?: AbortSignal;
  onProgress?(slotsDone: number, totalSlots: number): void;
}

/** A running network. Calls take effect in the order in which they are made. */
export interface Emulation {
  /** The next slot to run, warm-up counted. */
  readonly slot: number;
  readonly totalSlots: number;
  readonly ids: readonly string[];
  /** Runs this many slots, or as many as are left. */
  step(slots?: number, options?: StepOptions): Promise<void>;
  /** A node's M_j now. Asking does not change the run. */
  knowledgeOf(id: string | number): Promise<Knowledge>;
  /** Adds a fault; `from` defaults to the next slot. */
  inject(fault: InjectedFault): Promise<void>;
  /** The result so far. */
  result(): Promise<RunResult>;
  close(): Promise<void>;
}

export async function createEmulation(
  scenario: Scenario | ScenarioInput,
  options: EmulationOptions = {},
): Promise<Emulation> {
  const startedAt = performance.now();
  return startEmulation(await planRun(scenario, options), options, startedAt);
}

export async function startEmulation(plan: Plan, options: EmulationOptions, startedAt: number): Promise<Emulation> {
  if (options.inspect && options.workers)
    throw new InputError('an inspector needs the nodes in its own thread: set workers to 0');
  for (const id of options.trace?.nodes ?? []) addressOf(id, plan.site.ids, new Place(() => 'the nodes to trace'));
  const lastSlot = plan.scenario.warmupSlots + plan.scenario.slots - 1;
  if ((options.trace?.fromSlot ?? 0) > lastSlot)
    throw new InputError(`the trace would start at slot ${options.trace?.fromSlot}, after the run's last, ${lastSlot}`);
  for (const warning of plan.warnings) options.onWarning?.(warning);
  keepGarbageYoung();
  const director = new Director(plan, options);
  await director.open(startedAt);
  return director;
}
