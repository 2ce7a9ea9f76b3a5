import {
  createRadio,
  isPacketRadio,
  type PacketRadioSettings,
  radioModelOf,
  radioSchema,
} from '../radios/catalogue.js';
import { defaultZoneMetresOf, fillRadio } from '../radios/defaults.js';
import type { LinkBudget } from '../radios/radio.js';
import { defaultDopplerHzOf } from './plan/channel-laws.js';
import { wasChecked } from './radio-keys.js';
import type { Scenario } from './schema.js';
import { twinsIn } from './seconds.js';
import { LOCATION_AGE_SECONDS } from './sections/knowledge.js';
import { defaultWindowSlots } from './sections/measure.js';

const CHIP_KEYS = [
  'ccaDbm',
  'sendingMilliamps',
  'listeningMilliamps',
  'asleepMilliamps',
  'sensitivityDbm',
  'rssi',
  'interferenceWeightDb',
  'wakeSeconds',
  'retuneSeconds',
];

/**
 * A result's scenario has the figures of its radio and chip filled in. This takes those out again, in place, or they
 * would pass for the user's own and overrule a new model, chip or channel. The times stay unless the model changes.
 */
export function dropRadioDefaults(value: unknown, newModel: unknown): void {
  // Only a run fills in auditShare on a packet radio.
  if (!wasChecked(value) || Object(Object(value).measure).auditShare !== 0) return;
  const { radio, channel, routing, knowledge, traffic, measure, slots } = value as Scenario;
  if (!isPacketRadio(radioSchema.safeParse(radio).data) || !channel?.linkBudget) return;
  const given = radio as PacketRadioSettings;
  const bare = Object.fromEntries(Object.entries(given).filter(([key]) => !CHIP_KEYS.includes(key))) as typeof given;
  const filled: Record<string, unknown> = { ...fillRadio(bare, channel).radio };
  dropEqual(measure, { windowSlots: defaultWindowSlots(slots) });
  if (newModel !== undefined && newModel !== given.model) {
    dropEqual(channel.fading, { dopplerHz: defaultDopplerHzOf({ radio }) });
    const { everySeconds, ...length } = radioModelOf(given).defaultTimes;
    for (const { section, secondsKey, slotsKey } of twinsIn(value)) {
      const usual = section === traffic ? { everySeconds } : section === value ? length : {};
      if (section[secondsKey] === Object(usual)[secondsKey])
        for (const key of [secondsKey, slotsKey]) delete section[key];
    }
  }
  dropEqual(routing, { zoneRadius: defaultZoneMetresOf(given, channel.linkBudget as LinkBudget, channel) });
  dropEqual(knowledge, { locationAgeSlots: Math.round(LOCATION_AGE_SECONDS / createRadio(given).phy.slotSeconds) });
  dropEqual(channel.linkBudget, fillRadio(bare, { ...channel, linkBudget: {} }).linkBudget);
  dropEqual(given.rssi, Object(filled.rssi));
  dropEqual(given, Object.fromEntries(CHIP_KEYS.map((key) => [key, filled[key]])));
}

function dropEqual(section: object | undefined, defaults: object): void {
  for (const [key, value] of Object.entries(defaults)) if (Object(section)[key] === value) delete Object(section)[key];
}
