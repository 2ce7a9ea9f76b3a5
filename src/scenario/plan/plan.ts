import { isPacketRadio } from '../../radios/catalogue.js';
import { originOf, parseScenario, withOriginOf } from '../parse-scenario.js';
import type { Scenario, ScenarioInput } from '../schema.js';
import { assumptionsOf, shadowingWarnings } from './assumptions.js';
import { fadingLawOf } from './channel-laws.js';
import { fillDefaults } from './fill-defaults.js';
import { type IdealPlan, idealSide } from './ideal/ideal-side.js';
import { packetSide } from './packet/packet-side.js';
import type { PacketPlan } from './packet/plan-packet.js';
import { networkOf } from './physics.js';
import { planAgents } from './plan-agents.js';
import { planFault } from './plan-fault.js';
import { journeysOf, planTraffic } from './plan-traffic.js';
import { checkNetwork, checkPathLoss, checkSize } from './review.js';
import type { LaidOut, PlanOptions, SharedPlan, Side } from './side.js';
import { buildSite } from './site.js';
import { tuneThresholdDb } from './tune-threshold.js';

export type { IdealPlan, PacketPlan, PlanOptions };

/** All that a run needs, read, compiled and checked. It is plain data and needs no file, so it can go to a worker. */
export type Plan = IdealPlan | PacketPlan;

/** The one choice of the radio's kind in planning. `runtime/engines.ts` has the one in running. */
export function sideOf({ radio }: Scenario): Side<Plan> {
  return isPacketRadio(radio) ? packetSide : idealSide;
}

/** The first step of planning, which is all that a look at the layout needs. */
export function layOut(given: Scenario): LaidOut & { side: Side<Plan> } {
  const side = sideOf(given);
  const usual = side.withRadioDefaults?.(given) ?? given;
  const site = buildSite(usual);
  const stated = (site.equipment && side.withRadioDefaults?.(given, site.equipment)) || usual;
  const network = networkOf(stated, site);
  const scenario = withOriginOf(given, fillDefaults(stated, site, network, side.defaultsOf(stated, site)));
  return { side, stated, site, network, scenario, place: originOf(given).place };
}

export async function planRun(input: Scenario | ScenarioInput, options: PlanOptions = {}): Promise<Plan> {
  const given = parseScenario(input);
  const { place, warnings = [] } = originOf(given);
  const laidOut = layOut(given);
  const { side, stated, scenario, site, network } = laidOut;
  checkNetwork(network, place);
  checkSize(scenario, site, network, place);
  const usualSum = side.isSmall(scenario, site) ? 'exact' : 'aggregated';
  const { interference } = scenario.channel;
  const fadingLaw = fadingLawOf(scenario, site);
  const assumed = assumptionsOf(scenario, { ...network, pTx: side.airShareOf(scenario) }, fadingLaw);
  checkPathLoss(assumed.network, place.at('knowledge', 'assume', 'alpha'));
  const traffic = planTraffic(scenario, site, place, side.takesSeveralEnds);
  const misfits = side.review(laidOut, journeysOf(site, traffic)).filter((warning) => warning !== undefined);
  const shared: SharedPlan = {
    scenario,
    site,
    network,
    fadingLaw,
    assumed,
    interference: site.links ? 'exact' : interference === 'auto' ? usualSum : interference,
    ...traffic,
    faults: [],
    noCode: options.noCode,
    warnings: [...warnings, ...site.warnings, ...misfits],
    ...(await planAgents(scenario, site, place, options)),
  };
  const plan = await side.complete(shared, place, options, stated);
  for (const [index, spec] of scenario.faults.entries()) {
    const fault = await planFault(spec, plan, side, place.at('faults', index), options);
    if (fault) plan.faults.push(fault);
  }
  const untimed = plan.agents.find(({ code }) => code.kind === 'module' || code.kind === 'process');
  if (untimed && scenario.routing.clockHz !== undefined)
    plan.warnings.push(`routing.clockHz times only C and WebAssembly, so ${untimed.reference} decides at once`);
  const references = plan.agents.map(({ reference }) => reference);
  plan.warnings.push(...shadowingWarnings(scenario, references));
  if (references.includes('threshold')) scenario.routing.thresholdDb ??= tuneThresholdDb(assumed.network);
  return plan;
}
