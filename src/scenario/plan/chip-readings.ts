/** What a survey's levels mean for the radio that replays them or that made them. */

import { linkSetting } from '../../files/links/option-names.js';
import { isHeard, type LinkRow, meanLevelDbOf, type Survey } from '../../files/links/survey.js';
import { counted } from '../../files/output/counts.js';
import { Span } from '../../files/reading/span.js';
import { toDecibels } from '../../math/radio.js';
import type { PacketRadio } from '../../radios/radio.js';

/** Assumed: a demodulator's SNR stops rising at about 10 dB, so a reading from here on means "at least this". */
export const SATURATED_SNR_DB = 9;
/** Assumed: no demodulator reads more. */
export const MOST_CHIP_SNR_DB = 20;
/** Only a spread signal is heard further below the noise. */
const SPREAD_SNR_DB = -6;
const MOST_SPREADING_FACTOR = 12;

export function heardRowsOf({ links }: Pick<Survey, 'links'>): LinkRow[] {
  return links.flatMap(({ rows }) => rows.filter(isHeard));
}

/** Whether the rows have an SNR beside the RSSI that tells more than it: a demodulator's own, or one below the noise. */
export function hasTellingSnr(survey: Survey, { phy }: PacketRadio): boolean {
  return survey.links.some(({ rows }) =>
    rows.some(({ snrDb }) => snrDb !== undefined && (phy.measuresSnr || snrDb < 0)),
  );
}

/** The SNR decides what arrives, whatever the site's noise was. Only where it saturates does the RSSI tell more. */
export function signalDbmOver(noiseFloorDbm: number, { levelDb, snrDb }: LinkRow): number {
  if (snrDb === undefined || Number.isNaN(levelDb)) return levelDb;
  return snrDb < SATURATED_SNR_DB ? noiseFloorDbm + snrDb : Math.max(levelDb, noiseFloorDbm + snrDb);
}

export function quarterDecibelDoubt(survey: Survey, { phy }: PacketRadio): string | undefined {
  if (!phy.measuresSnr || survey.levelsAre) return undefined;
  const snrsDb = heardRowsOf(survey).flatMap(({ levelDb, snrDb }) =>
    survey.level === 'snr' ? levelDb : (snrDb ?? []),
  );
  const { most } = Span.of(snrsDb);
  if (most <= MOST_CHIP_SNR_DB || !snrsDb.every(Number.isInteger)) return undefined;
  const cure = `If these are quarter decibels, as in raw traceroutes, give ${linkSetting('levelUnit', 'quarter-dB')}`;
  return `its SNRs reach ${most} dB, which no such chip reads. ${cure}; else "dB".`;
}

export function spreadingFactorDoubt(
  { spreadingFactors: stated }: Survey,
  { tuning }: PacketRadio,
): string | undefined {
  const { spreadingFactor } = tuning;
  if (!stated || stated.every((factor) => factor === spreadingFactor)) return undefined;
  const measured = `it was measured at spreading factor ${stated.join(', ')}`;
  if (spreadingFactor === undefined) return `${measured}, and this radio has none. Give --set radio.model=lora.`;
  const cure = `Give --set radio.spreadingFactor=${stated.at(-1)}, or accept with ${linkSetting('spreadingFactorColumn', 'none')}.`;
  return `${measured}, and the radio has ${spreadingFactor}. ${cure}`;
}

/** A link that was heard proves that the survey's radio was more sensitive. `noiseDb` is on the scale of the levels. */
export function tooWeakDoubt(
  { links, level }: Survey,
  { phy, tuning }: PacketRadio,
  noiseDb: number,
): string | undefined {
  const { spreadingFactor } = tuning;
  if (spreadingFactor === undefined) {
    const isFarBelow = (row: LinkRow): boolean => (row.snrDb ?? (level === 'snr' ? row.levelDb : 0)) < SPREAD_SNR_DB;
    if (!heardRowsOf({ links }).some(isFarBelow)) return undefined;
    return `it has frames that were heard below an SNR of ${SPREAD_SNR_DB} dB, as this radio's never are. If they are LoRa's, give --set radio.model=lora.`;
  }
  const limitDb = (factor: number): number => toDecibels(phy.lockSinr({ ...tuning, spreadingFactor: factor }));
  const weakDb = links
    .map(({ rows }) => meanLevelDbOf(rows.filter(({ deliveryRatio }) => Number.isNaN(deliveryRatio))) - noiseDb)
    .filter((snrDb) => snrDb < limitDb(spreadingFactor));
  if (weakDb.length === 0) return undefined;
  const { least } = Span.of(weakDb);
  let needed = spreadingFactor;
  while (needed < MOST_SPREADING_FACTOR && least < limitDb(needed)) needed++;
  const cause = `spreading factor ${spreadingFactor} is too low for ${counted(weakDb.length, 'link')} that the survey heard`;
  const cure =
    least < limitDb(needed)
      ? 'is too weak for any: check the noise floor'
      : `needs --set radio.spreadingFactor=${needed}`;
  return `${cause}. The weakest, with an SNR of ${least.toFixed(1)} dB, ${cure}.`;
}
