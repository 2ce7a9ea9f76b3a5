/** Every fit that a survey allows. */

import type { RaisedLayout } from '../../files/layouts/layout.js';
import { DEFAULT_FRAME_BYTES, isHeard, type LinkRow, type Survey, withRows } from '../../files/links/survey.js';
import { Span } from '../../files/reading/span.js';
import { meanOf } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import type { PacketRadio } from '../../radios/radio.js';
import { hasTellingSnr, heardRowsOf } from '../../scenario/plan/chip-readings.js';
import { type FadingFit, fitFading } from './fit-fading.js';
import { type DeliveryFit, fitNoiseFloor } from './fit-noise-floor.js';
import { fitOffsets, type OffsetFit } from './fit-offsets.js';
import { fitPathLoss, type PathLossFit } from './fit-path-loss.js';
import type { Fitted } from './intervals.js';
import { type LinkMean, linkMeansOf } from './link-means.js';
import { noiseBySnr, snrCeilingDbOf } from './signal-levels.js';
import { triedPairsOf } from './tried-pairs.js';

/** What the readings show of the chip's register. */
export interface Register {
  stepDb: number;
  /** Where readings pile up at their least. */
  floorDbm?: number;
}

/** A fit is missing where the survey lacks what it needs. */
export interface SurveyFit {
  survey: Survey;
  layout?: RaisedLayout;
  links: LinkMean[];
  /** The links with enough rows to show how they vary. */
  repeated: LinkMean[];
  frameBytes: number;
  register: Register;
  offsets?: OffsetFit;
  pathLoss?: PathLossFit;
  fading?: FadingFit;
  delivery?: DeliveryFit;
  /** From an SNR beside the RSSI. It comes before that of `delivery`. */
  noiseFloorDbm?: Fitted;
  /** The power to which all levels are referred, where the survey states its powers or has only gains. */
  txPowerDbm?: number;
  snrCeilingDb?: number;
}

export const LEAST_ROWS_FOR_FADING = 8;
const LEAST_READINGS = 50;

/** `survey` has the signal's own levels, and `readings` is the same as the chips read it. */
export function fitSurvey(
  survey: Survey,
  layout: RaisedLayout | undefined,
  radio: PacketRadio,
  readings = survey,
): SurveyFit {
  const isRssi = survey.level === 'rssi';
  const areGains = survey.levelsAre === 'gains';
  const { most: highestDbm } = Span.over(heardRowsOf(survey), (row) => row.txPowerDbm);
  const txPowerDbm = areGains
    ? radio.tuning.txPowerDbm
    : (survey.usualDbm ?? (Number.isFinite(highestDbm) ? highestDbm : undefined));
  const raiseDbOf = (row: LinkRow): number =>
    (txPowerDbm ?? 0) - (row.txPowerDbm ?? (areGains ? 0 : (txPowerDbm ?? 0))) - (row.antennasDb ?? 0);
  const links = linkMeansOf(
    txPowerDbm === undefined ? survey : withRows(survey, (row) => ({ ...row, levelDb: row.levelDb + raiseDbOf(row) })),
  );
  const frameBytes = survey.frameBytes ?? DEFAULT_FRAME_BYTES;
  // Nothing read a gain, and the nodes of a range test are not those of the scenario.
  const register: Register = areGains ? { stepDb: 0 } : registerOf(readings);
  // Readings that include the noise pile up at the noise, which is no floor of the register.
  if (readings !== survey) register.floorDbm = undefined;
  const offsets = isRssi && !areGains && !survey.isRangeTest ? fitOffsets(links, survey.ids.length) : undefined;
  const known = (offsets?.offsetsDb ?? []).flatMap((offset) => offset?.value ?? []);
  const meanOffsetVariance =
    known.length > 0 ? sumOf(known, (offset) => offset ** 2) / (known.length - 1) / known.length : 0;
  const corrected = links.map((link) => lowered(link, offsets?.offsetsDb[link.destination]?.value ?? 0));
  const snrCeilingDb = !isRssi && radio.phy.measuresSnr ? snrCeilingDbOf(survey) : undefined;
  const ceilingDbOf = ({ rows }: LinkMean): number =>
    (snrCeilingDb ?? Number.POSITIVE_INFINITY) + meanOf(rows.map(raiseDbOf));
  const pathLoss = fitPathLoss(corrected, survey.isRangeTest ? undefined : layout, meanOffsetVariance, {
    wasTried: triedPairsOf(survey.links),
    ceilingDbOf,
  });
  // Readings that saturate hide how far a link swings.
  const swingsFreely = (link: LinkMean): boolean =>
    snrCeilingDb === undefined || !(Span.over(link.rows, (row) => row.levelDb).most >= ceilingDbOf(link));
  const repeated = links.filter(
    (link) => link.rows.filter(isHeard).length >= LEAST_ROWS_FOR_FADING && swingsFreely(link),
  );
  const hasRatios = links.some(({ rows }) => rows.some((row) => isHeard(row) && row.deliveryRatio >= 0));
  // A row with a delivery ratio is a mean over many frames, which hides their fading.
  const fading = repeated.length > 0 && !hasRatios ? fitFading(repeated, register.stepDb) : undefined;
  // The floor is on the scale of the scenario's powers, and only modelled ones are free of the offsets.
  const asHeard = (pathLoss ? corrected : links).map((link) =>
    txPowerDbm === undefined || areGains
      ? link
      : { ...link, rows: link.rows.map((row) => ({ ...row, levelDb: row.levelDb - raiseDbOf(row) })) },
  );
  const delivery =
    isRssi && hasRatios ? fitNoiseFloor(asHeard, radio, frameBytes, pathLoss ? meanOffsetVariance : 0) : undefined;
  const noiseFloorDbm = hasTellingSnr(survey, radio) ? noiseBySnr(asHeard) : undefined;
  return {
    survey,
    layout,
    links,
    repeated,
    frameBytes,
    register,
    offsets,
    pathLoss,
    fading,
    delivery,
    noiseFloorDbm,
    txPowerDbm,
    snrCeilingDb,
  };
}

function lowered(link: LinkMean, offsetDb: number): LinkMean {
  const rows = link.rows.map((row) => ({ ...row, levelDb: row.levelDb - offsetDb }));
  return { ...link, rows, meanDb: link.meanDb - offsetDb };
}

function registerOf({ links, level }: Survey): Register {
  const levels = Float64Array.from(
    links.flatMap(({ rows }) => rows.filter(isHeard).map(({ levelDb }) => levelDb)),
  ).sort();
  if (levels.length < LEAST_READINGS) return { stepDb: 0 };
  const countAt = (value: number): number => levels.lastIndexOf(value) - levels.indexOf(value) + 1;
  const leastCount = countAt(levels[0]);
  const nextCount = countAt(levels[leastCount]);
  const isPile = leastCount >= levels.length / 500 && leastCount - nextCount > 4 * Math.sqrt(leastCount + nextCount);
  const hasFloor = level === 'rssi' && isPile && levels[leastCount] - levels[0] <= 1;
  return { stepDb: Number(levels.every(Number.isInteger)), ...(hasFloor && { floorDbm: levels[0] }) };
}
