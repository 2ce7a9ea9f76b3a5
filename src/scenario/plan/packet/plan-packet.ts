import { InputError } from '../../../errors.js';
import { addressOf } from '../../../files/input/check-ids.js';
import { Place } from '../../../files/input/place.js';
import { grouped } from '../../../files/output/counts.js';
import { type CSettings, overlaid } from '../../../hosts/code/c-settings.js';
import { type PreparedRateControl, prepareRateControl } from '../../../hosts/rate-control/prepare-rate-control.js';
import { BUILT_IN_STACKS } from '../../../hosts/stack/built-in-stacks.js';
import { type PreparedStack, prepareStack } from '../../../hosts/stack/prepare-stack.js';
import { coherenceSlots, type FadingLaw } from '../../../math/fading-law.js';
import { createRadio } from '../../../radios/catalogue.js';
import type { FilledRadio } from '../../../radios/defaults.js';
import { MAX_PACKET_NODES } from '../../../radios/frames/framing.js';
import type { LinkBudget, PacketRadio } from '../../../radios/radio.js';
import type { RadioLevels } from '../../../truth/broker/packet/levels.js';
import type { Saturation } from '../../../truth/traffic/schedule.js';
import type { Spectrum } from '../../../truth/world/fading/channel-mixes.js';
import type { Site } from '../../../truth/world/site.js';
import { NEEDS_POSITIONS } from '../../check-links.js';
import type { FilledScenario } from '../../schema.js';
import { membersOfGroup } from '../plan-agents.js';
import type { PlanOptions, SharedPlan } from '../side.js';
import { type FollowedLink, followedLinksOf } from './followed-links.js';
import { factsOf, levelsOf, spectrumOf } from './packet-radio.js';
import { type NodeRadio, nodeRadiosOf } from './radio-groups.js';
import { relaysOf } from './relays.js';
import { reviewSleep } from './review-sleep.js';
import { saturationOf } from './saturation.js';

export interface PlannedStack {
  /** As the scenario names it. */
  reference: string;
  options: Record<string, unknown>;
  nodeCount: number;
  code: PreparedStack;
}

/** What a packet radio adds to a plan. */
interface PacketSetup {
  radio: FilledRadio;
  linkBudget: LinkBudget;
  levels: RadioLevels;
  spectrum: Spectrum;
  /** By address. */
  nodeRadios: NodeRadio[];
  isRelay: boolean[];
  /** 0 without traffic. */
  payloadBytes: number;
  saturation?: Saturation;
  /** One for each stack and set of options that some node has. */
  stacks: PlannedStack[];
  /** By address: an index into `stacks`. */
  stackOf: Int32Array;
  /** Where the radio has a choice of rates. */
  rateControl?: { reference: string; code: PreparedRateControl };
  followedLinks: FollowedLink[];
}

export interface PacketPlan extends SharedPlan {
  packet: PacketSetup;
}

/** No watchdog ends a run that stands at a breakpoint. */
const PATIENT_SECONDS = 1e6;
/** WANET_MAX_MESSAGE_BYTES in wanet_stack.h. */
const MAX_MESSAGE_BYTES = 4096;

interface Role extends Pick<PlannedStack, 'reference' | 'options'> {
  c: CSettings | undefined;
  place: Place;
  isDebugged?: boolean;
}

export async function planPacketRadio(
  plan: SharedPlan,
  place: Place,
  { debugNode, ...permissions }: PlanOptions,
): Promise<PacketPlan> {
  const { scenario, site, fadingLaw, sinks, hasBroadcasts, warnings } = plan;
  const { traffic, seed } = scenario;
  const routing = { ...scenario.routing, ...(debugNode !== undefined && { agentTimeoutSeconds: PATIENT_SECONDS }) };
  const [radio, linkBudget] = [scenario.radio as FilledRadio, scenario.channel.linkBudget as LinkBudget];
  const facts = factsOf(radio, linkBudget);
  const payloadBytes = (traffic.model !== 'none' && traffic.payloadBytes) || 0;
  if (site.ids.length > MAX_PACKET_NODES)
    throw place.at('topology').error(`a packet radio has addresses for ${grouped(MAX_PACKET_NODES)} nodes`);
  const roles = rolesOf(scenario, site, place);
  if (payloadBytes > Math.max(facts.maxRawBytes, MAX_MESSAGE_BYTES))
    throw place.at('traffic', 'payloadBytes').error(`may be ${MAX_MESSAGE_BYTES} at most`);
  // Users' own stacks may cut a message into pieces.
  if (payloadBytes > facts.maxRawBytes && roles.some(({ reference }) => BUILT_IN_STACKS.has(reference)))
    throw place
      .at('traffic', 'payloadBytes')
      .error(`does not fit a frame, whose MAC takes ${facts.maxPayloadBytes} bytes`);
  warnings.push(...fadingWarnings(fadingLaw, createRadio(radio), Math.min(payloadBytes, facts.maxRawBytes)));
  const nodeRadios = nodeRadiosOf(scenario, site, place, warnings);
  warnings.push(...reviewSleep(radio, linkBudget, nodeRadios, place));
  if (debugNode !== undefined) {
    const node = addressOf(debugNode, site.ids, new Place(() => 'the node to debug'));
    roles[node] = { ...roles[node], isDebugged: true };
  }
  const distinct = [...new Set(roles)];
  const stacks: PlannedStack[] = [];
  for (const role of distinct) {
    const { reference, options, isDebugged } = role;
    if (site.isGraphLayout && reference === 'geographic')
      throw role.place.error(`geographic ${NEEDS_POSITIONS}, or choose collect, aodv or flood`);
    const nodeCount = roles.filter((other) => other === role).length;
    const setting = { options, radio: facts, sink: sinks[0], sinks, hasBroadcasts, payloadBytes };
    const code = await prepareStack(
      reference,
      { ...routing, c: role.c },
      { ...permissions, nodeCount, isDebugged },
      setting,
    ).catch((error) => {
      throw error instanceof InputError ? role.place.error(error.message) : error;
    });
    stacks.push({ reference, options, nodeCount, code });
  }
  const untimed = stacks.find(({ code }) => code.kind !== 'wasm');
  if (untimed && routing.clockHz !== undefined)
    warnings.push(`routing.clockHz times only WebAssembly, so the stack ${untimed.reference} computes in no time`);
  if (payloadBytes > 0 && stacks.every(({ code }) => code.kind === 'wasm' && !code.entries.message))
    warnings.push('the firmware has no wanet_stack_message, so every message is lost: set traffic.model to none');
  const stackOf = Int32Array.from(roles, (role) => distinct.indexOf(role));
  const spectrum = spectrumOf(radio, scenario.channel.delaySpreadSeconds);
  const isIdeal = scenario.knowledge.mode === 'ideal';
  if (isIdeal && radio.rssi)
    warnings.push("knowledge.mode is ideal, so readings have none of the errors of the chip's RSSI");
  const levels = levelsOf(isIdeal ? { ...radio, rssi: undefined } : radio, linkBudget, seed, site.ids, place);
  const followedLinks = followedLinksOf(scenario, site.ids, place);
  const rateControl = 'rateControl' in radio && {
    reference: radio.rateControl,
    code: await prepareRateControl(radio.rateControl, routing, { ...permissions, nodeCount: roles.length }).catch(
      (error) => {
        throw error instanceof InputError ? place.at('radio', 'rateControl').error(error.message) : error;
      },
    ),
  };
  return {
    ...plan,
    packet: {
      ...(rateControl && { rateControl }),
      radio,
      linkBudget,
      levels,
      spectrum,
      nodeRadios,
      isRelay: relaysOf(scenario, site, place),
      payloadBytes,
      saturation: saturationOf(scenario, facts, place),
      stacks,
      stackOf,
      followedLinks,
    },
  };
}

/** Who runs what: `routing.stack`, then each group in turn, then a listed node's own stack. */
function rolesOf(scenario: FilledScenario, site: Site, place: Place): Role[] {
  const { routing, topology } = scenario;
  const known = new Map<string, Role>();
  const roleOf = (reference: string, { options, c }: Pick<Role, 'options' | 'c'>, at: Place): Role => {
    const name = JSON.stringify([reference, options, c]);
    return known.get(name) ?? (known.set(name, { reference, options, c, place: at }).get(name) as Role);
  };
  const fallback = roleOf(
    routing.stack as string,
    { options: routing.options, c: routing.c },
    place.at('routing', 'stack'),
  );
  const roles = site.ids.map(() => fallback);
  for (const [index, { stack, options, c }] of routing.groups.entries()) {
    const at = place.at('routing', 'groups', index, 'stack');
    for (const node of membersOfGroup(scenario, index, site, place))
      roles[node] = roleOf(
        stack ?? roles[node].reference,
        { options: { ...roles[node].options, ...options }, c: overlaid(roles[node].c, c) },
        at,
      );
  }
  for (const [node, { stack }] of (topology.nodes ?? []).entries()) {
    if (stack !== undefined) roles[node] = roleOf(stack, roles[node], place.at('topology', 'nodes', node, 'stack'));
  }
  return roles;
}

function fadingWarnings(law: FadingLaw, { phy, framing, tuning }: PacketRadio, payloadBytes: number): string[] {
  const frameSlots = phy.airtimeSlots(tuning, framing.headerBytes + payloadBytes + framing.checksumBytes);
  const [coherenceMs, frameMs] = [coherenceSlots(law), frameSlots].map((slots) => 1000 * slots * phy.slotSeconds);
  if (law.model === 'iid' || coherenceMs >= frameMs) return [];
  return [
    `the fading changes within ${coherenceMs.toPrecision(3)} ms and a frame lasts ${frameMs.toPrecision(3)} ms, but a frame keeps the gain of its start, so too many arrive: use slower fading, or channel.fading.model: none`,
  ];
}
