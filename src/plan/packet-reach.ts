import { fromDecibels, toDecibels } from '../math/radio.js';
import type { PacketRadioSettings } from '../radios/catalogue.js';
import { defaultZoneMetresOf } from '../radios/defaults.js';
import type { LinkBudget } from '../radios/radio.js';
import type { Network } from '../routing/contract.js';
import type { FilledScenario } from '../scenario/schema.js';
import { factsOf } from './packet-radio.js';
import type { Reach } from './split-network.js';

/** A link exists where one lone frame in a hundred arrives, and is good where 99 do with this much to spare. */
const CHANCES = { least: 0.01, good: 0.99 };
const MARGINS_DB = { steady: 3, fading: 10 };
const STEP_DB = 0.1;
const SEARCHED_DB = 50;
const SPREADING_FACTORS = [8, 9, 10, 11, 12];

/** How far a packet radio reaches at its mean power, and the power or spreading factor that reaches further. */
export function packetReach(scenario: FilledScenario, radio: PacketRadioSettings, { zoneRadius }: Network): Reach {
  const { channel, traffic, routing } = scenario;
  const budget = channel.linkBudget as LinkBudget;
  const payloadBytes = (traffic.model !== 'none' && traffic.payloadBytes) || 0;
  const varies = channel.fading.model !== 'none' || Boolean(channel.shadowing?.sigmaDb);
  const snrAt1mDb = budget.txPowerDbm - budget.lossAt1mDb - budget.noiseFloorDbm;

  function snrDbFor(chance: number, settings: PacketRadioSettings): number {
    const { leastSnrDb, arrivalChance } = factsOf(settings, budget);
    let snrDb = leastSnrDb + 1e-9;
    while (arrivalChance(snrDb, payloadBytes) < chance && snrDb < leastSnrDb + SEARCHED_DB) snrDb += STEP_DB;
    return snrDb;
  }

  function radioSettings(metres: number): string[] {
    const snrDb = snrAt1mDb - channel.alpha * toDecibels(metres) - MARGINS_DB[varies ? 'fading' : 'steady'];
    const lackDb = (settings: PacketRadioSettings): number => snrDbFor(CHANCES.good, settings) - snrDb;
    if (lackDb(radio) <= 0) return [];
    const spreadingFactor =
      radio.model === 'lora' && SPREADING_FACTORS.find((factor) => lackDb({ ...radio, spreadingFactor: factor }) <= 0);
    if (spreadingFactor) return [`--set radio.spreadingFactor=${spreadingFactor}`];
    return [`--set channel.linkBudget.txPowerDbm=${Math.ceil(budget.txPowerDbm + lackDb(radio))}`];
  }

  const range = fromDecibels((snrAt1mDb - snrDbFor(CHANCES.least, radio)) / channel.alpha);
  // Unless it is stated, the zone grows with the radio's range. Only the geographic stack keeps within it.
  const isZoned = routing.stack === 'geographic' && zoneRadius !== defaultZoneMetresOf(radio, budget, channel);
  const isZoneShorter = isZoned && zoneRadius < range;
  return {
    range: isZoneShorter ? zoneRadius : range,
    limit: isZoneShorter ? 'the zone radius' : "the radio's range",
    isBlurred: varies && !isZoneShorter,
    settingsFor: (metres) =>
      [
        ...(isZoned && metres > zoneRadius ? [`--set routing.zoneRadius=${metres}`] : []),
        ...radioSettings(metres),
      ].join(' '),
  };
}
