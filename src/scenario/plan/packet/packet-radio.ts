/** From a packet radio's keys to its numbers. */

import type { RadioFacts } from '../../../contracts/stack/stack.js';
import { addressOf } from '../../../files/input/check-ids.js';
import type { Place } from '../../../files/input/place.js';
import type { Equipment } from '../../../files/layouts/layout.js';
import { fromDecibels, toDecibels } from '../../../math/radio.js';
import { purposeKey, subkey, uniform } from '../../../math/random.js';
import { createRadio, type PacketRadioSettings } from '../../../radios/catalogue.js';
import { channelsOf, retuned } from '../../../radios/choices.js';
import { defaultZoneMetresOf, type FilledRadio, fillRadio, leastDbmOf } from '../../../radios/defaults.js';
import { trainSlots } from '../../../radios/macs/low-power.js';
import { arrivalChance } from '../../../radios/phys/phy.js';
import { dataSheetOf } from '../../../radios/powers.js';
import { type LinkBudget, maxPayloadBytesOf, type PacketRadio, sensitivityRatio } from '../../../radios/radio.js';
import type { Tuning, TuningChange } from '../../../radios/tuning.js';
import type { RadioLevels } from '../../../truth/broker/packet/levels.js';
import { DEFAULT_DELAY_SPREAD_SECONDS, type Spectrum } from '../../../truth/world/fading/channel-mixes.js';
import type { Site } from '../../../truth/world/site.js';
import type { Scenario } from '../../schema.js';
import { ratesOf } from './rate-facts.js';

const DEFAULT_STACK = 'geographic';
const DEFAULT_PAYLOAD_BYTES = 32;
/** The link budget's loss is that at this distance, and no link loses less. */
const REFERENCE_METRES = 1;
const IEEE_SPACING_HZ = 5e6;

/** Fills in what a packet radio's model and chip decide. The zone is the radio's range. */
export function withRadioDefaults(scenario: Scenario, equipment?: Equipment[]): Scenario {
  const { channel, routing, traffic } = scenario;
  const { radio, linkBudget } = fillRadio(scenario.radio as PacketRadioSettings, channel);
  const zoneMetres = defaultZoneMetresOf(radio, linkBudget, channel, equipment);
  // Measured links have a reach of their own, which the site gives.
  const usualMetres = channel.links ? undefined : zoneMetres;
  const zoneRadius = routing.zoneNodes === undefined ? (routing.zoneRadius ?? usualMetres) : undefined;
  return {
    ...scenario,
    radio,
    channel: {
      ...channel,
      linkBudget,
      minDistance: channel.minDistance ?? Math.min(REFERENCE_METRES, (zoneRadius ?? zoneMetres) / 2),
    },
    routing: { stack: DEFAULT_STACK, ...routing, ...(zoneRadius && { zoneRadius }) },
    traffic: traffic.model === 'none' ? traffic : { payloadBytes: DEFAULT_PAYLOAD_BYTES, ...traffic },
  };
}

export function levelsOf(
  radio: FilledRadio,
  budget: LinkBudget,
  seed: number,
  ids: string[],
  place: Place,
): RadioLevels {
  const referenceDbm = budget.txPowerDbm - budget.lossAt1mDb;
  const { stepDb = 0, floorDbm = Number.NEGATIVE_INFINITY, maxOffsetDb = 0, offsetsDb: listed = {} } = radio.rssi ?? {};
  const { snrStepDb = stepDb, maxSnrDb = Number.POSITIVE_INFINITY, includesNoise = false } = radio.rssi ?? {};
  const key = purposeKey(seed, 'rssi offset');
  const offsetsDb = Float64Array.from(ids, (_, node) => maxOffsetDb * (2 * uniform(subkey(key, node)) - 1));
  for (const [id, offsetDb] of Object.entries(listed))
    offsetsDb[addressOf(id, ids, place.at('radio', 'rssi', 'offsetsDb', id))] = offsetDb;
  const floorSnrDb = createRadio(radio).phy.measuresSnr ? Number.NEGATIVE_INFINITY : floorDbm - budget.noiseFloorDbm;
  return {
    leastSignal: fromDecibels(leastDbmOf(radio, budget) - referenceDbm),
    ccaPower: fromDecibels(radio.ccaDbm - referenceDbm),
    meter: { referenceDbm, stepDb, floorDbm, floorSnrDb, snrStepDb, maxSnrDb, includesNoise, offsetsDb },
  };
}

/** Where measured links differ by channel, a node can use only the channels that were measured. */
export function radioOn({ links }: Site, settings: PacketRadioSettings, budget: LinkBudget): PacketRadio {
  const radio = createRadio(settings, budget);
  if (!links?.otherChannels) return radio;
  const channel = [radio.tuning.channel, ...links.otherChannels.keys()].sort((a, b) => a - b);
  return { ...radio, choices: { ...radio.choices, channel, isChannelMeasured: true } };
}

export function spectrumOf(settings: PacketRadioSettings, delaySpreadSeconds = DEFAULT_DELAY_SPREAD_SECONDS): Spectrum {
  const radio = createRadio(settings);
  const { tuning, channelSpacingHz: spacingHz = IEEE_SPACING_HZ } = radio;
  return { channels: channelsOf(radio), ownChannel: tuning.channel, spacingHz, delaySpreadSeconds };
}

export function factsOf(settings: PacketRadioSettings, budget: LinkBudget, ownTuning?: Tuning): RadioFacts {
  const radio = createRadio(settings, budget);
  const { phy, framing, mac } = radio;
  const tuning = ownTuning ?? radio.tuning;
  const { powersDbm } = dataSheetOf(settings);
  const maxPayloadBytes = maxPayloadBytesOf(radio);
  const overheadBytes = phy.maxFrameBytes - maxPayloadBytes;
  const usualSnrDb = leastDbmOf(settings, budget) - budget.noiseFloorDbm;
  // A stack of 0.2.0 may hand `airtimeUs` to `map`, which adds an index.
  const tuningWith = (change?: TuningChange): Tuning =>
    typeof change === 'number' ? tuning : retuned(radio, tuning, change);
  const leastSnrDbOf = (frame: Tuning): number => usualSnrDb + toDecibels(sensitivityRatio(radio, frame));
  return Object.freeze({
    model: settings.model,
    maxPayloadBytes,
    maxRawBytes: phy.maxFrameBytes - framing.checksumBytes,
    hasAcks: mac.acks !== undefined,
    txPowerDbm: tuning.txPowerDbm,
    ...(powersDbm && { powersDbm: Object.freeze([...powersDbm]) }),
    noiseFloorDbm: budget.noiseFloorDbm,
    leastSnrDb: leastSnrDbOf(tuning),
    ...(settings.rssi?.maxSnrDb !== undefined && { maxSnrDb: settings.rssi.maxSnrDb }),
    dutyCycle: mac.dutyCycle,
    ...('dutyWindowSeconds' in mac && mac.dutyWindowSeconds && { dutyWindowSeconds: mac.dutyWindowSeconds }),
    ...(radio.rateControl && { rates: ratesOf(radio, usualSnrDb) }),
    airtimeUs(payloadBytes: number, change?: TuningChange) {
      const slots = phy.airtimeSlots(tuningWith(change), payloadBytes + overheadBytes);
      return Math.round(1e6 * phy.slotSeconds * (mac.kind === 'lowPower' ? trainSlots(mac, slots) : slots));
    },
    rawAirtimeUs(byteCount: number, change?: TuningChange) {
      return Math.round(
        1e6 * phy.slotSeconds * phy.airtimeSlots(tuningWith(change), byteCount + framing.checksumBytes),
      );
    },
    arrivalChance(snrDb: number, payloadBytes: number, change?: TuningChange) {
      const frame = tuningWith(change);
      if (snrDb < leastSnrDbOf(frame)) return 0;
      return arrivalChance({ phy, tuning: frame }, fromDecibels(snrDb), payloadBytes + overheadBytes);
    },
  });
}
