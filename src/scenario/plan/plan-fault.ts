import { checkIds } from '../../files/input/check-ids.js';
import type { Place } from '../../files/input/place.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import { bundleModule } from '../../hosts/module/bundle.js';
import { purposeKey, subkey } from '../../math/random.js';
import { createRadio, type PacketRadioSettings } from '../../radios/catalogue.js';
import { whyNotTunable } from '../../radios/choices.js';
import type { LinkBudget } from '../../radios/radio.js';
import { type FaultSpec, modelOf } from '../../truth/faults/catalogue.js';
import type { PlannedFault } from '../../truth/faults/planned-fault.js';
import { isInRegion, pickNodes } from '../../truth/faults/selection.js';
import { createMobility } from '../../truth/world/mobility/create-mobility.js';
import type { Site } from '../../truth/world/site.js';
import { NEEDS_POSITIONS } from '../check-links.js';
import { NEEDS_PACKET_RADIO } from '../radio-keys.js';
import type { FilledScenario } from '../schema.js';
import { customFaultWarnings } from './review-custom-fault.js';
import type { SharedPlan, Side } from './side.js';

/** Undefined, with a warning, for a fault that can never fire. */
export async function planFault(
  spec: FaultSpec,
  plan: SharedPlan,
  side: Side,
  place: Place,
  permissions: CodePermissions,
): Promise<PlannedFault | undefined> {
  if (spec.until !== undefined && spec.until < spec.from) {
    throw place.at('until').error(`slot ${spec.until} is before from, slot ${spec.from}`);
  }
  if (modelOf(spec)?.needsPacketRadio && !side.takesPacketFaults)
    throw place.at('type').error(`${spec.type} ${NEEDS_PACKET_RADIO}`);
  if (plan.site.isGraphLayout && (spec.region || modelOf(spec)?.needsPositions))
    throw spec.region
      ? place.at('region').error(NEEDS_POSITIONS)
      : place.at('type').error(`${spec.type} ${NEEDS_POSITIONS}`);
  if (spec.type === 'jammer' && spec.channels) checkChannels(spec.channels, plan, side, place.at('channels'));
  checkIds(spec.nodes, plan.site.ids, place.at('nodes'));
  // The key ignores the fault's strength and its place in the list, so a sweep over strength meets the same nodes,
  // and adding one fault does not redraw the others.
  const twins = plan.faults.filter((other) => other.spec.type === spec.type && other.spec.from === spec.from);
  const key = subkey(subkey(purposeKey(plan.scenario.seed, spec.type), spec.from), twins.length);
  const isPicked = pickNodes(spec, plan.site.ids, subkey(key, -1));
  const source =
    spec.type === 'custom' && spec.module !== IN_PROCESS ? await bundleModule(spec.module, permissions) : undefined;
  if (spec.type === 'custom' && source) plan.warnings.push(...customFaultWarnings(spec, source, place));
  const { channel, slotSeconds } = plan.scenario;
  const linkBudget = channel.linkBudget as LinkBudget | undefined;
  const samples = modelOf(spec)?.load?.(spec, { linkBudget, place, warnings: plan.warnings });
  const reason = whyInert(spec, isPicked, plan, side);
  const activeSlots = Math.min(spec.until ?? Infinity, plan.scenario.warmupSlots + plan.scenario.slots) - spec.from;
  const doubt = reason === undefined && modelOf(spec)?.doubtOf?.(spec, activeSlots);
  if (doubt) plan.warnings.push(place.describe(doubt));
  const frameSlots = side.longestFrameSlots?.(plan.scenario);
  if (reason === undefined)
    return { spec, key, isPicked, source, frameSlots, ...(samples && { recording: { samples, slotSeconds } }) };
  plan.warnings.push(place.describe(`this ${spec.type} fault can never fire: ${reason}`));
  return undefined;
}

function checkChannels(channels: number[], { scenario }: SharedPlan, side: Side, place: Place): void {
  if (!side.takesPacketFaults) throw place.error(NEEDS_PACKET_RADIO);
  const radio = createRadio(scenario.radio as PacketRadioSettings);
  for (const [index, channel] of channels.entries()) {
    const reason = whyNotTunable(radio, 'channel', channel);
    if (reason) throw place.at(index).error(reason);
  }
}

/** Stands for the module of a custom fault that was injected as an object. */
export const IN_PROCESS = '(injected object)';

function whyInert(spec: FaultSpec, isPicked: Uint8Array, plan: SharedPlan, side: Side): string | undefined {
  const { scenario, site } = plan;
  const totalSlots = scenario.warmupSlots + scenario.slots;
  const isStatic = scenario.mobility.model === 'static';
  if (modelOf(spec)?.hasZeroStrength?.(spec)) return 'its strength is zero';
  if (spec.from >= totalSlots) return `it starts at slot ${spec.from}, and the run ends with slot ${totalSlots - 1}`;
  if (spec.until === spec.from) return 'from and until are the same slot';
  if (!reachesAnyNode(spec, isPicked, scenario, site)) return 'its scope holds no node';
  if (spec.type === 'position-freeze' && isStatic) return 'the nodes do not move';
  return side.whyInert(spec, plan);
}

function reachesAnyNode(spec: FaultSpec, isPicked: Uint8Array, scenario: FilledScenario, site: Site): boolean {
  const mayBeEntered = scenario.mobility.model !== 'static' && !modelOf(spec)?.isLatched;
  if (!spec.region || mayBeEntered) return isPicked.includes(1);
  const move = createMobility(scenario, site);
  const position = { x: 0, y: 0 };
  return isPicked.some((picked, node) => {
    if (!picked) return false;
    move(node, spec.from, position);
    return isInRegion(spec.region, position, site.period);
  });
}
