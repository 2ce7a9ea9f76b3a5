import { setFlagsFromString } from 'node:v8';
import { InputError } from '../errors.js';
import { addressOf } from '../files/input/check-ids.js';
import { Place } from '../files/input/place.js';
import { holdingFolder } from '../files/output/hold-folder.js';
import { checkExpectations } from '../measure/metrics/expectations.js';
import type { RunResult } from '../measure/result.js';
import { type Plan, planRun } from '../scenario/plan/plan.js';
import { NEEDS_PACKET_RADIO } from '../scenario/radio-keys.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { Coordinator } from './coordinator.js';
import type { Emulation, EmulationOptions, StepOptions } from './emulation.js';
import { addRunFiles, prepareRunFolder, saveFailedScenario } from './run-folder.js';
import { LiveSerial } from './serial/live-serial.js';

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
  } catch (error) {
    if (options.outDir !== undefined && emulation.serial?.savedBytes && error instanceof Error)
      error.message += `\n${saveFailedScenario(options.outDir, plan.scenario)}`;
    throw error;
  } finally {
    await emulation.close();
  }
}

export async function createEmulation(
  scenario: Scenario | ScenarioInput,
  options: EmulationOptions = {},
): Promise<Emulation> {
  const startedAt = performance.now();
  return startEmulation(await planRun(scenario, options), options, startedAt);
}

async function startEmulation(plan: Plan, options: EmulationOptions, startedAt: number): Promise<Coordinator> {
  checkExpectations(plan.scenario);
  if (options.inspect && options.workers)
    throw new InputError('an inspector needs the nodes in its own thread: set workers to 0');
  for (const id of options.trace?.nodes ?? []) addressOf(id, plan.site.ids, new Place(() => 'the nodes to trace'));
  if (options.pcap !== undefined && !plan.packet) throw new InputError(`a pcap file ${NEEDS_PACKET_RADIO}`);
  if (options.pace !== undefined && !(options.pace > 0 && Number.isFinite(options.pace)))
    throw new InputError(`the pace must be a number above 0, not ${options.pace}`);
  const lastSlot = plan.scenario.warmupSlots + plan.scenario.slots - 1;
  if ((options.trace?.fromSlot ?? 0) > lastSlot)
    throw new InputError(`the trace would start at slot ${options.trace?.fromSlot}, after the run's last, ${lastSlot}`);
  for (const warning of plan.warnings) options.onWarning?.(warning);
  // Each xstate event leaves kilobytes of short-lived objects. During set-up V8 often takes some of their kinds for
  // long-lived, and from then on allocates them in the old heap, which makes a run about a fifth slower.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const serial = options.serial?.length ? await LiveSerial.open(plan, options) : undefined;
  try {
    const coordinator = new Coordinator(plan, options, serial);
    await coordinator.open(startedAt);
    return coordinator;
  } catch (error) {
    await serial?.close();
    throw error;
  }
}
