/** Which keys belong to which kind of radio, and what a packet radio decides before the schema sees a scenario. */

import { isRecord } from '../files/input/data-document.js';
import type { Path, Place } from '../files/input/place.js';
import { validate } from '../files/input/validate.js';
import { MAX_PACKET_SECONDS, MAX_SLOTS } from '../files/input/values.js';
import {
  createRadio,
  isPacketRadio,
  PACKET_MODELS,
  type PacketRadioSettings,
  radioModelOf,
  radioSchema,
} from '../radios/catalogue.js';
import { withPreset } from '../radios/presets.js';
import { DEFAULT_SLOT_SECONDS } from './schema.js';
import { countSlots, twinsIn } from './seconds.js';

/** With the value that a checked scenario has all the same, and what to use in its place. */
const IDEAL_KEYS: Record<string, [filled: unknown, hint: string]> = {
  'channel.snrDb': [undefined, 'give channel.linkBudget'],
  'channel.maxSinrDb': [100, 'its rate is fixed'],
  'mac.pTx': [0.15, 'it has CSMA-CA, under radio'],
  'mac.idleShare': [1, 'it has CSMA-CA, under radio'],
  'mac.beaconShare': [0, 'its beacons are frames'],
  'knowledge.pilotSymbols': [16, 'it measures RSSI; see radio.rssi'],
  'knowledge.headerSinrDb': [-10, 'see radio.sensitivityDbm'],
  'routing.forwarding': ['agent', 'routing.stack forwards'],
  'traffic.messageBits': [20, 'give traffic.payloadBytes'],
  'traffic.buffer': [200, 'see radio.queueFrames, or traffic.backlog if saturated'],
  'traffic.bufferLimit': [undefined, 'see radio.queueFrames'],
  'measure.auditShare': [0, 'every unicast is audited'],
};

const PACKET_KEYS = [
  'channel.links',
  'channel.terrain',
  'channel.delaySpreadSeconds',
  'routing.stack',
  'routing.clockStartSeconds',
  'routing.flashBytes',
  'routing.groups.*.stack',
  'routing.groups.*.options',
  'routing.groups.*.c',
  'routing.groups.*.relays',
  'topology.nodes.*.stack',
  'topology.nodes.*.txPowerDbm',
  'topology.nodes.*.antennaGainDb',
  'topology.nodes.*.relays',
  'traffic.payloadBytes',
  'traffic.backlog',
  'measure.links',
  'serial',
];

const LINK_BUDGET_KEYS = ['txPowerDbm', 'lossAt1mDb', 'noiseFloorDbm'];
/** The default `routing.agent` on a packet radio. */
export const PACKET_AGENTS = { oneRate: 'arrival', manyRates: 'goodput' };

const MAX_IDEAL_WARMUP_SLOTS = 100_000_000;

export const NEEDS_PACKET_RADIO = `means nothing on the ideal radio: set radio.model to ${PACKET_MODELS.join(' or ')}`;

/** The `radio.model` of a scenario that names none. */
export const IDEAL_MODEL = 'ideal';

export function isIdealModel(model: unknown): boolean {
  return model === IDEAL_MODEL;
}

/** Whether the fixed defaults are filled in, as in a saved result or what `loadScenario` gives. */
export function wasChecked(scenario: unknown): boolean {
  const { version, mac, routing, measure } = Object(scenario);
  return [version, Object(mac).beaconShare, Object(routing).processPerNode, measure].every((key) => key !== undefined);
}

/** In place: after a whole section of a checked scenario was replaced, the others' defaults must still pass as such. */
export function keepChecked(scenario: Record<string, unknown>): void {
  for (const name of ['mac', 'routing', 'measure']) scenario[name] ??= {};
  const { mac, routing } = scenario;
  if (isRecord(mac)) mac.beaconShare ??= 0;
  if (isRecord(routing)) routing.processPerNode ??= false;
}

/** A copy that the schema can read: with no key of the other radio, with this one's times, and with slots for seconds. */
export function fitToRadio(value: unknown, place: Place): unknown {
  if (!isRecord(value)) return value;
  const scenario = copyOfSections(value);
  const isChecked = wasChecked(value);
  if (value.radio !== undefined) scenario.radio = withPreset(value.radio);
  const radio = value.radio === undefined ? undefined : validate(radioSchema, scenario.radio, place.at('radio'));
  const isPacket = isPacketRadio(radio);
  if (isPacket) fitToPacketRadio(scenario, radio, isChecked, place);
  else checkIdealKeys(scenario, place);
  const { slotSeconds = DEFAULT_SLOT_SECONDS } = scenario;
  if (typeof slotSeconds === 'number' && slotSeconds > 0) countSlots(twinsIn(scenario), slotSeconds, place, isChecked);
  checkLength(scenario, !isPacket, place);
  return scenario;
}

/** The schema is wide enough for either radio. */
function checkLength(scenario: Record<string, unknown>, isIdeal: boolean, place: Place): void {
  const warmupSlots = Number(scenario.warmupSlots) || 0;
  const packetSlots = Math.round(MAX_PACKET_SECONDS / Number(scenario.slotSeconds));
  const limits: [slotsKey: string, secondsKey: string, most: number][] = [
    ['warmupSlots', 'warmupSeconds', isIdeal ? MAX_IDEAL_WARMUP_SLOTS : Math.floor(packetSlots / 2)],
    ['slots', 'seconds', isIdeal ? MAX_SLOTS : packetSlots - warmupSlots],
  ];
  for (const [slotsKey, secondsKey, most] of limits) {
    const slots = scenario[slotsKey];
    if (typeof slots !== 'number' || !(slots > most)) continue;
    if (scenario[secondsKey] === undefined) throw place.at(slotsKey).error(`must be at most ${most}, not ${slots}`);
    throw place.at(secondsKey).error(`must be at most ${Math.floor((most / slots) * Number(scenario[secondsKey]))}`);
  }
}

function checkIdealKeys(scenario: Record<string, unknown>, place: Place): void {
  const [foreign] = PACKET_KEYS.flatMap((key) => valuesAt(scenario, key.split('.')));
  if (foreign) throw place.at(...foreign.path).error(NEEDS_PACKET_RADIO);
  const { model = 'saturated', to } = Object(scenario.traffic);
  if (model === 'saturated' && to !== undefined)
    throw place.at('traffic', 'to').error('needs traffic.model: poisson, or a packet radio');
  const { linkBudget } = Object(scenario.channel);
  // With three keys, one is misspelt, which the schema points out.
  if (!isRecord(linkBudget) || Object.keys(linkBudget).length >= LINK_BUDGET_KEYS.length) return;
  const missing = LINK_BUDGET_KEYS.find((key) => !(key in linkBudget)) as string;
  throw place.at('channel', 'linkBudget', missing).error('is missing');
}

function fitToPacketRadio(
  scenario: Record<string, unknown>,
  radio: PacketRadioSettings,
  isChecked: boolean,
  place: Place,
): void {
  const refusal = (path: Path, hint: string): Error =>
    place.at(...path).error(`means nothing on the ${radio.model} radio: ${hint}`);
  for (const [key, [filled, hint]] of Object.entries(IDEAL_KEYS)) {
    for (const { path, value } of valuesAt(scenario, key.split('.')))
      if (!(isChecked && value === filled)) throw refusal(path, hint);
  }
  if (Object(scenario.knowledge).mode === 'discovery')
    throw refusal(
      ['knowledge', 'mode'],
      'in place of discovery use ideal, in which a node knows only those it has heard',
    );
  const { slotSeconds } = createRadio(radio).phy;
  const allowed: unknown[] = isChecked ? [undefined, DEFAULT_SLOT_SECONDS, slotSeconds] : [undefined];
  if (!allowed.includes(scenario.slotSeconds)) throw refusal(['slotSeconds'], `its slot lasts ${slotSeconds} s`);
  scenario.slotSeconds = slotSeconds;
  const { seconds, warmupSeconds, everySeconds } = radioModelOf(radio).defaultTimes;
  if (scenario.slots === undefined) scenario.seconds ??= seconds;
  if (scenario.warmupSlots === undefined) scenario.warmupSeconds ??= warmupSeconds;
  scenario.routing ??= {};
  if (isRecord(scenario.routing))
    scenario.routing.agent ??= PACKET_AGENTS['rateControl' in radio ? 'manyRates' : 'oneRate'];
  const { channel } = scenario;
  if (isRecord(channel) && channel.links)
    scenario.channel = { ...channel, fading: channel.fading ?? { model: 'none' } };
  scenario.traffic ??= {};
  const traffic = Object(scenario.traffic);
  traffic.model ??= traffic.flows === undefined ? 'poisson' : 'flows';
  if (traffic.model === 'poisson' && traffic.everySlots === undefined) traffic.everySeconds ??= everySeconds;
}

/** Only the sections that are changed here: a list of nodes may be long. */
function copyOfSections(scenario: Record<string, unknown>): Record<string, unknown> {
  const shallow = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(shallow);
    return isRecord(value) ? { ...value, ...(Array.isArray(value.flows) && { flows: shallow(value.flows) }) } : value;
  };
  const sections = ['knowledge', 'routing', 'traffic', 'measure', 'faults'].filter((name) => name in scenario);
  return { ...scenario, ...Object.fromEntries(sections.map((name) => [name, shallow(scenario[name])])) };
}

/** `*` stands for every item of a list. */
function valuesAt(value: unknown, [step, ...rest]: string[], path: Path = []): { path: Path; value: unknown }[] {
  if (value === undefined || value === null) return [];
  if (step === undefined) return [{ path, value }];
  if (step !== '*') return valuesAt(Object(value)[step], rest, [...path, step]);
  return Array.isArray(value) ? value.flatMap((item, index) => valuesAt(item, rest, [...path, index])) : [];
}
