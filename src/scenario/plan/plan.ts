import type { Network } from '../../contracts/agent/agent.js';
import { addressOf } from '../../files/input/check-ids.js';
import type { Place } from '../../files/input/place.js';
import type { FadingLaw } from '../../math/fading-law.js';
import type { PlannedFault } from '../../truth/faults/planned-fault.js';
import type { Site } from '../../truth/world/site.js';
import { originOf, parseScenario } from '../parse-scenario.js';
import type { FilledScenario, Scenario, ScenarioInput } from '../schema.js';
import { type Assumptions, assumptionsOf, shadowingWarnings } from './assumptions.js';
import { fadingLawOf } from './channel-laws.js';
import { fillDefaults } from './fill-defaults.js';
import { withRadioDefaults } from './packet/packet-radio.js';
import { type PacketPlanOptions, type PacketSetup, planPacketRadio } from './packet/plan-packet.js';
import { linkWarnings } from './packet/review-links.js';
import { networkOf } from './physics.js';
import { type AgentAssignment, planAgents } from './plan-agents.js';
import { planFault } from './plan-fault.js';
import { checkNetwork, checkPathLoss, checkSize } from './review.js';
import { channelWarnings } from './review-channel.js';
import { layoutWarnings } from './review-layout.js';
import { buildSite } from './site.js';
import { tuneThresholdDb } from './tune-threshold.js';

/** Up to about this many transmitters a slot, summing them all is as quick as grouping the far ones. */
const EXACT_UP_TO_TRANSMITTERS = 100;

/** All that a run needs, read, compiled and checked. It is plain data and needs no file, so it can go to a worker. */
export interface Plan extends AgentAssignment {
  scenario: FilledScenario;
  site: Site;
  network: Network;
  fadingLaw: FadingLaw;
  /** What nodes are told in place of `network` and `fadingLaw`. */
  assumed: Assumptions;
  interference: 'exact' | 'aggregated';
  flows: { source: number; destination: number }[];
  /** The node that all traffic is for, if there is one. */
  sink: number | undefined;
  /** Only on a packet radio. */
  packet?: PacketSetup;
  isForwardingGiven: boolean;
  faults: PlannedFault[];
  warnings: string[];
  /** Also holds for faults that are injected later. */
  noCode?: boolean;
}

export type PacketPlan = Plan & { packet: PacketSetup };

export type PlanOptions = PacketPlanOptions;

export async function planRun(input: Scenario | ScenarioInput, options: PlanOptions = {}): Promise<Plan> {
  const given = parseScenario(input);
  const { place, warnings = [] } = originOf(given);
  const parsed = withRadioDefaults(given);
  const site = buildSite(parsed);
  const network = networkOf(parsed, site);
  const scenario = fillDefaults(parsed, site, network);
  checkNetwork(network, place);
  checkSize(scenario, site, network, place);
  const isSmall = site.ids.length * network.pTx <= EXACT_UP_TO_TRANSMITTERS;
  const { interference } = scenario.channel;
  const fadingLaw = fadingLawOf(scenario, site);
  const assumed = assumptionsOf(scenario, network, fadingLaw);
  checkPathLoss(assumed.network, place.at('knowledge', 'assume', 'alpha'));
  const flows = planFlows(scenario, site, place);
  const sink = sinkOf(scenario, site, place);
  const plan: Plan = {
    scenario,
    site,
    network,
    fadingLaw,
    assumed,
    interference: site.links ? 'exact' : interference === 'auto' ? (isSmall ? 'exact' : 'aggregated') : interference,
    flows,
    sink,
    isForwardingGiven: parsed.routing.forwarding !== undefined,
    faults: [],
    noCode: options.noCode,
    warnings: [
      ...warnings,
      ...site.warnings,
      ...channelWarnings(parsed, scenario, site),
      ...(site.links ? linkWarnings(parsed, site, flows, sink) : layoutWarnings(scenario, site, network, flows, sink)),
    ],
    ...(await planAgents(scenario, site, place, options)),
  };
  plan.packet = await planPacketRadio(plan, place, options);
  for (const [index, spec] of scenario.faults.entries()) {
    const fault = await planFault(spec, plan, place.at('faults', index), options);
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

function planFlows({ traffic }: Scenario, { ids }: Site, place: Place): Plan['flows'] {
  if (traffic.model !== 'flows') return [];
  return traffic.flows.map(({ from, to }, index) => {
    const flow = place.at('traffic', 'flows', index);
    const [source, destination] = [addressOf(from, ids, flow.at('from')), addressOf(to, ids, flow.at('to'))];
    if (source === destination) throw flow.error('from and to are the same node');
    return { source, destination };
  });
}

function sinkOf({ traffic }: Scenario, { ids }: Site, place: Place): number | undefined {
  if (traffic.model === 'poisson' && traffic.to !== undefined)
    return addressOf(traffic.to, ids, place.at('traffic', 'to'));
  if (traffic.model !== 'flows') return undefined;
  const destinations = new Set(traffic.flows.map(({ to }) => String(to)));
  return destinations.size === 1 ? ids.indexOf([...destinations][0]) : undefined;
}
