/** All that a hunt reads, compiles and checks before its first run. */

import { checkIds } from '../../files/input/check-ids.js';
import { validate } from '../../files/input/validate.js';
import { counted } from '../../files/output/counts.js';
import { checkExpectations } from '../../measure/metrics/expectations.js';
import type { Overrides } from '../../scenario/overrides.js';
import { originOf } from '../../scenario/parse-scenario.js';
import { type Plan, type PlanOptions, planRun, sideOf } from '../../scenario/plan/plan.js';
import { planFault } from '../../scenario/plan/plan-fault.js';
import type { Scenario } from '../../scenario/schema.js';
import { countSlots, twinsInSection } from '../../scenario/seconds.js';
import { huntSchema } from '../../scenario/sections/hunt.js';
import { type FaultSpec, faultSchema } from '../../truth/faults/catalogue.js';
import { type Inputs, inputsOf } from '../pool/digest.js';
import { type ScenarioSource, scenarioFrom } from '../sweep/design.js';
import { draftOf, faultOf, type Kind, readKind, withKeys } from './kinds.js';
import type { Knob } from './knobs.js';
import { mildFaults } from './mild-faults.js';

export interface HuntDesign {
  /** With its own faults, which are part of every run. */
  scenario: Scenario;
  kinds: Kind[];
  maxFaults: number;
  /** The scenario's own comes first. */
  seeds: number[];
  inputs: Inputs;
  warnings: string[];
}

export async function designHunt(source: ScenarioSource, set: Overrides, options: PlanOptions): Promise<HuntDesign> {
  const warnings: string[] = [];
  let scenario = scenarioFrom(source, set);
  if (scenario.routing.onAgentFailure !== 'stop' && !scenario.expect?.agentFailures) {
    scenario = scenarioFrom(source, { ...set, 'routing.onAgentFailure': 'stop' });
    warnings.push(
      'a failure of the code is a find, whatever routing.onAgentFailure says. To allow some, expect agentFailures',
    );
  }
  checkExpectations(scenario);
  if (Object.keys(scenario.expect ?? {}).length === 0)
    warnings.push('the scenario has no expect, so only a trap, a hang or a failed assertion counts as a find');
  const { place } = originOf(scenario);
  const { maxFaults, seeds, faults } = scenario.hunt ?? huntSchema.parse({});
  if (scenario.seed > Number.MAX_SAFE_INTEGER - seeds) throw place.at('seed').error('is too large to count on from');
  const plan = await planRun(scenario, options);
  warnings.push(...plan.warnings);
  const [kinds, specs]: [Kind[], FaultSpec[]] = [[], []];
  for (const [index, keys] of (faults ?? mildFaults(plan)).entries()) {
    const kind = readKind(keys, place.at('hunt', 'faults', index), plan.scenario);
    const { spec, canFire, doubts } = await review(kind, plan, options);
    if (faults) warnings.push(...doubts);
    if (!canFire) continue;
    kinds.push(kind);
    specs.push(spec);
  }
  if (kinds.length === 0) throw place.at('hunt', 'faults').error(`holds nothing to draw:\n${warnings.at(-1)}`);
  const withAll = { ...plan, scenario: { ...plan.scenario, faults: [...plan.scenario.faults, ...specs] } };
  return {
    scenario,
    kinds,
    maxFaults,
    seeds: Array.from({ length: seeds }, (_, index) => scenario.seed + index),
    inputs: await inputsOf(withAll, options),
    warnings,
  };
}

/** Plans the kind's two extremes, so that nothing between them can be refused in the middle of the search. */
async function review(
  kind: Kind,
  plan: Plan,
  options: PlanOptions,
): Promise<{ spec: FaultSpec; canFire: boolean; doubts: string[] }> {
  const { place, pick } = kind;
  const { ids } = plan.site;
  const candidates = pick?.among ?? ids;
  checkIds(pick?.among, ids, place.at('nodes', 'among'));
  if (pick && pick.max > candidates.length)
    throw place.at('nodes', 'pick').error(`cannot pick ${pick.max} of ${counted(candidates.length, 'node')}`);
  const planAt = async (choose: (knob: Knob) => number): ReturnType<typeof review> => {
    const fault = faultOf(withKeys(draftOf(kind, choose), pick ? { nodes: candidates } : {}));
    countSlots(twinsInSection(fault, []), plan.scenario.slotSeconds, place);
    const [spec, own] = [validate(faultSchema, fault, place), { ...plan, warnings: [] }];
    const planned = await planFault(spec, own, sideOf(plan.scenario), place, options);
    return { spec, canFire: planned !== undefined, doubts: own.warnings };
  };
  const isLowerEnd = ({ role, path }: Knob): boolean => role === 'start' || /^[xy]Min$/.test(String(path.at(-1)));
  await planAt((knob) => (isLowerEnd(knob) ? knob.max : knob.min));
  return planAt((knob) => (isLowerEnd(knob) ? knob.min : knob.max));
}
