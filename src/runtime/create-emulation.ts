import { InputError } from '../errors.js';
import { addressOf } from '../files/input/check-ids.js';
import { Place } from '../files/input/place.js';
import { type Plan, planRun } from '../scenario/plan/plan.js';
import { NEEDS_PACKET_RADIO } from '../scenario/radio-keys.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { Coordinator } from './coordinator.js';
import type { Emulation, EmulationOptions } from './emulation.js';
import { keepGarbageYoung } from './keep-garbage-young.js';

export async function createEmulation(
  scenario: Scenario | ScenarioInput,
  options: EmulationOptions = {},
): Promise<Emulation> {
  const startedAt = performance.now();
  return startEmulation(await planRun(scenario, options), options, startedAt);
}

export async function startEmulation(plan: Plan, options: EmulationOptions, startedAt: number): Promise<Coordinator> {
  if (options.inspect && options.workers)
    throw new InputError('an inspector needs the nodes in its own thread: set workers to 0');
  for (const id of options.trace?.nodes ?? []) addressOf(id, plan.site.ids, new Place(() => 'the nodes to trace'));
  if (options.pcap !== undefined && !plan.packet) throw new InputError(`a pcap file ${NEEDS_PACKET_RADIO}`);
  const lastSlot = plan.scenario.warmupSlots + plan.scenario.slots - 1;
  if ((options.trace?.fromSlot ?? 0) > lastSlot)
    throw new InputError(`the trace would start at slot ${options.trace?.fromSlot}, after the run's last, ${lastSlot}`);
  for (const warning of plan.warnings) options.onWarning?.(warning);
  keepGarbageYoung();
  const coordinator = new Coordinator(plan, options);
  await coordinator.open(startedAt);
  return coordinator;
}
