import type { Network } from '../../../contracts/agent/agent.js';
import type { Equipment } from '../../../files/layouts/layout.js';
import { fromDecibels, toDecibels } from '../../../math/radio.js';
import { createRadio, type PacketRadioSettings } from '../../../radios/catalogue.js';
import { defaultZoneMetresOf } from '../../../radios/defaults.js';
import { dataSheetOf } from '../../../radios/powers.js';
import type { LinkBudget } from '../../../radios/radio.js';
import type { FilledScenario } from '../../schema.js';
import type { Reach } from '../split-network.js';
import { factsOf } from './packet-radio.js';
import type { NodeRadio } from './radio-groups.js';
import { linkGainDb } from './review-tunings.js';

/** A link exists where one lone frame in a hundred arrives, and is good where 99 do with this much to spare. */
const CHANCES = { least: 0.01, good: 0.99 };
const MARGINS_DB = { steady: 3, fading: 10 };
const STEP_DB = 0.1;
const SEARCHED_DB = 50;
const SPREADING_FACTORS = [7, 8, 9, 10, 11, 12];
/** One watt, which is the most that the licence-free bands allow. */
const MOST_ADVISED_DBM = 30;

/** How far a packet radio reaches at its mean power, and the power or spreading factor that reaches further. */
export function packetReach(
  scenario: FilledScenario,
  { zoneRadius }: Network,
  radios?: readonly NodeRadio[],
  equipment?: Equipment[],
): Reach {
  const { channel, traffic, routing } = scenario;
  const radio = scenario.radio as PacketRadioSettings;
  const budget = channel.linkBudget as LinkBudget;
  const payloadBytes = (traffic.model !== 'none' && traffic.payloadBytes) || 0;
  const blur = [channel.fading.model !== 'none' && 'fading', channel.shadowing?.sigmaDb && 'shadowing']
    .filter(Boolean)
    .join(' or ');
  const snrAt1mDb = budget.txPowerDbm - budget.lossAt1mDb - budget.noiseFloorDbm;

  function snrDbFor(chance: number, settings: PacketRadioSettings): number {
    const { leastSnrDb, arrivalChance } = factsOf(settings, budget);
    let snrDb = leastSnrDb + 1e-9;
    while (arrivalChance(snrDb, payloadBytes) < chance && snrDb < leastSnrDb + SEARCHED_DB) snrDb += STEP_DB;
    return snrDb;
  }

  const snrDbAt = (metres: number): number =>
    snrAt1mDb - channel.alpha * toDecibels(Math.max(metres, channel.minDistance));

  /** A higher spreading factor first, and then more power. */
  function radioSettings(metres: number): string[] | undefined {
    const snrDb = snrDbAt(metres) - MARGINS_DB[blur ? 'fading' : 'steady'];
    const lackDb = (settings: PacketRadioSettings): number => snrDbFor(CHANCES.good, settings) - snrDb;
    const slower =
      'spreadingFactor' in radio
        ? SPREADING_FACTORS.filter((factor) => factor > radio.spreadingFactor).map((spreadingFactor) => ({
            ...radio,
            spreadingFactor,
          }))
        : [];
    const best = slower.reduce<PacketRadioSettings>(
      (chosen, next) => (lackDb(chosen) > Math.max(0, lackDb(next)) ? next : chosen),
      radio,
    );
    const neededDbm = budget.txPowerDbm + lackDb(best);
    const { powersDbm = [Math.ceil(neededDbm)] } = dataSheetOf(radio);
    const powerDbm = powersDbm.find((dbm) => dbm >= neededDbm && dbm <= MOST_ADVISED_DBM);
    if (lackDb(best) > 0 && powerDbm === undefined) return undefined;
    return [
      ...(best !== radio && 'spreadingFactor' in best ? [`--set radio.spreadingFactor=${best.spreadingFactor}`] : []),
      ...(lackDb(best) > 0 ? [`--set channel.linkBudget.txPowerDbm=${powerDbm}`] : []),
    ];
  }

  const range = fromDecibels((snrAt1mDb - snrDbFor(CHANCES.least, radio)) / channel.alpha);
  // Unless it is stated, the zone grows with the radio's range. Only the geographic stack keeps within it.
  const isZoned =
    routing.stack === 'geographic' && zoneRadius !== defaultZoneMetresOf(radio, budget, channel, equipment);
  const isZoneShorter = isZoned && zoneRadius < range;
  const usual = createRadio(radio, budget);
  const gainDbOf = (one?: number, other?: number): number =>
    radios && one !== undefined && other !== undefined ? linkGainDb(usual, radios[one], radios[other]) : 0;
  /** A pair that is tuned apart is judged as if it were not. */
  const alikeDbOf = (one?: number, other?: number): number =>
    Number.isFinite(gainDbOf(one, other)) ? gainDbOf(one, other) : 0;
  const rangeWith = (gainDb: number): number =>
    Math.min(isZoned ? zoneRadius : Number.POSITIVE_INFINITY, range * fromDecibels(gainDb / channel.alpha));
  const kinds = [...new Set(radios)];
  const mostDb = kinds.reduce((most, kind) => Math.max(most, linkGainDb(usual, kind, kind)), 0);
  const bestAntennaDb = kinds.reduce((most, { antennaGainDb }) => Math.max(most, Math.abs(antennaGainDb)), 0);
  const isUniform = kinds.length <= 1 && kinds.every((kind) => linkGainDb(usual, kind, kind) === 0);
  return {
    byPair: isUniform
      ? undefined
      : { rangeOf: (one, other) => rangeWith(gainDbOf(one, other)), longest: rangeWith(mostDb + 2 * bestAntennaDb) },
    range: isZoneShorter ? zoneRadius : range,
    limit: isZoneShorter ? 'the zone radius' : "the radio's range",
    blur: isZoneShorter ? undefined : blur,
    ...(!isZoneShorter &&
      Boolean(channel.shadowing?.sigmaDb) && { leastShare: routing.stack === 'geographic' ? range / zoneRadius : 0 }),
    marginDbAt: (metres, one, other) => snrDbAt(metres) + alikeDbOf(one, other) - snrDbFor(CHANCES.good, radio),
    settingsFor(metres, one, other) {
      const zone = isZoned && metres > zoneRadius ? [`--set routing.zoneRadius=${metres}`] : [];
      const settings = radioSettings(metres / fromDecibels(alikeDbOf(one, other) / channel.alpha));
      return settings && [...zone, ...settings].join(' ');
    },
  };
}
