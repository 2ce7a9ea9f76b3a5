/** What follows from a packet radio's model and chip, where a scenario does not say. */

import { fromDecibels, toDecibels } from '../math/radio.js';
import { createRadio, type PacketRadioSettings, radioModelOf, wakeHzOf } from './catalogue.js';
import { type Currents, sendingMilliampsAt } from './chips/data-sheet.js';
import { dataSheetOf } from './powers.js';
import { type LinkBudget, sensitivityRatio } from './radio.js';

const LUCKY_SIGMAS = 2;
/** Measured links owe nothing to the path loss. */
const MEASURED_LUCK_DB = 20;

export type FilledRadio = PacketRadioSettings & Currents & { ccaDbm: number };

/** The channel's keys that matter here. */
interface Channel {
  alpha: number;
  linkBudget?: Partial<LinkBudget>;
  shadowing?: { sigmaDb: number };
  links?: object;
}

export function fillRadio(
  given: PacketRadioSettings,
  channel: Channel,
): { radio: FilledRadio; linkBudget: LinkBudget } {
  const model = radioModelOf(given);
  const linkBudget = { ...model.defaultLinkBudget(given), ...channel.linkBudget };
  const sheet = dataSheetOf(given);
  const { currents, sendingCurve, powersDbm, ...chip } = sheet;
  const radio: FilledRadio = {
    ccaDbm: model.defaultCcaDbm(given, linkBudget.noiseFloorDbm),
    sendingMilliamps: sendingMilliampsAt(sheet, linkBudget.txPowerDbm),
    ...(model.defaultSensitivityDbm !== undefined && { sensitivityDbm: model.defaultSensitivityDbm }),
    ...currents,
    ...chip,
    ...given,
    // Measured links hold the offsets of the chips that measured them.
    ...(chip.rssi && { rssi: { ...chip.rssi, ...(channel.links && { maxOffsetDb: 0 }), ...given.rssi } }),
  };
  if (wakeHzOf(given) && given.ccaDbm === undefined) radio.ccaDbm = wakingDbmOf(radio, linkBudget);
  return { radio, linkBudget };
}

/** A sleeping radio must wake for all that it can receive. But a sense of power finds nothing below the noise. */
export function wakingDbmOf(radio: PacketRadioSettings, budget: LinkBudget): number {
  const leastDbm = leastDbmOf(radio, budget);
  if (!createRadio(radio).phy.sensesOnlyFrames) return Math.max(leastDbm, budget.noiseFloorDbm);
  return radioModelOf(radio).defaultCcaDbm(radio, budget.noiseFloorDbm);
}

/** The radio's range. Under shadowing it is that of a lucky link, or a zone would hide links that work. */
export function defaultZoneMetresOf(
  radio: PacketRadioSettings,
  budget: LinkBudget,
  { alpha, shadowing, links }: Channel,
  listed: readonly OwnRadio[] = [],
): number {
  const luckDb = links ? MEASURED_LUCK_DB : LUCKY_SIGMAS * (shadowing?.sigmaDb ?? 0);
  return rangeMetresOf(radio, budget, alpha) * fromDecibels((luckDb + groupsGainDbOf(radio, budget, listed)) / alpha);
}

type OwnRadio = { txPowerDbm?: number; antennaGainDb?: number; spreadingFactor?: number };

/** The most that `radio.groups` and a site list can add to a link. */
function groupsGainDbOf(settings: PacketRadioSettings, budget: LinkBudget, listed: readonly OwnRadio[]): number {
  const groups: OwnRadio[] = [...listed, ...(settings.groups ?? [])];
  const radio = createRadio(settings, budget);
  const mostOf = (gainDbOf: (group: OwnRadio) => number): number =>
    groups.reduce((most, group) => Math.max(most, gainDbOf(group) || 0), 0);
  return (
    mostOf(({ txPowerDbm = budget.txPowerDbm }) => txPowerDbm - budget.txPowerDbm) +
    mostOf(({ antennaGainDb = 0 }) => 2 * antennaGainDb) +
    mostOf(
      ({ spreadingFactor = radio.tuning.spreadingFactor }) =>
        -toDecibels(sensitivityRatio(radio, { ...radio.tuning, spreadingFactor })),
    )
  );
}

/** Where the mean power falls to the least that can be received. */
function rangeMetresOf(radio: PacketRadioSettings, budget: LinkBudget, alpha: number): number {
  return fromDecibels((budget.txPowerDbm - budget.lossAt1mDb - leastDbmOf(radio, budget)) / alpha);
}

export function leastDbmOf(radio: PacketRadioSettings, { noiseFloorDbm }: LinkBudget): number {
  const { phy, tuning } = createRadio(radio);
  const lockDbm = noiseFloorDbm + toDecibels(phy.lockSinr(tuning));
  return Math.max(lockDbm, radio.sensitivityDbm ?? lockDbm);
}
