import { resolve } from 'node:path';
import { Place } from '../../files/input/place.js';
import { validate } from '../../files/input/validate.js';
import { type FaultInput, faultSchema } from '../../truth/faults/catalogue.js';
import type { CustomFault } from '../../truth/faults/fault.js';
import type { PlannedFault } from '../../truth/faults/planned-fault.js';
import { countSlots, twinsInSection } from '../seconds.js';
import { type Plan, sideOf } from './plan.js';
import { IN_PROCESS, planFault } from './plan-fault.js';

/** A fault as in a scenario; or a custom one with `create` in place of `module`, when the nodes run in this thread. */
export type InjectedFault = FaultInput | (Omit<Extract<FaultInput, { type: 'custom' }>, 'module'> & CustomFault);

export async function planInjection(
  injected: InjectedFault,
  plan: Plan,
  nextSlot: number,
  workers: number,
): Promise<{ fault: PlannedFault | undefined; custom: CustomFault | undefined }> {
  const place = new Place(() => 'the injected fault');
  const { create, ...keys } = injected as FaultInput & Partial<CustomFault>;
  countSlots(twinsInSection(keys, []), plan.scenario.slotSeconds, place);
  const spec = validate(faultSchema, { from: nextSlot, ...(create && { module: IN_PROCESS }), ...keys }, place);
  if (spec.from < nextSlot) throw place.at('from').error(`slot ${spec.from} has passed; the next one is ${nextSlot}`);
  if (create && workers > 0) throw place.error('a function cannot go to a worker: give module, or set workers to 0');
  if (create)
    plan.warnings.push(`the fault injected as an object in slot ${nextSlot} cannot be replayed from the scenario`);
  else if (spec.type === 'custom') spec.module = resolve(spec.module);
  return {
    fault: await planFault(spec, plan, sideOf(plan.scenario), place, { noCode: plan.noCode }),
    custom: create && { create },
  };
}
