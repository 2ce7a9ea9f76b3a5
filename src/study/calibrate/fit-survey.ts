/** Every fit that a survey allows. */

import type { Layout } from '../../files/layouts/layout.js';
import { DEFAULT_FRAME_BYTES, isHeard, type Survey } from '../../files/links/survey.js';
import { sumOf } from '../../math/sums.js';
import type { PacketRadio } from '../../radios/radio.js';
import { type FadingFit, fitFading } from './fit-fading.js';
import { type DeliveryFit, fitNoiseFloor } from './fit-noise-floor.js';
import { fitOffsets, type OffsetFit } from './fit-offsets.js';
import { fitPathLoss, type PathLossFit } from './fit-path-loss.js';
import { type LinkMean, linkMeansOf } from './link-means.js';

/** What the readings show of the chip's register. */
export interface Register {
  stepDb: number;
  /** Where readings pile up at their least. */
  floorDbm?: number;
}

/** A fit is missing where the survey lacks what it needs. */
export interface SurveyFit {
  survey: Survey;
  layout?: Layout;
  links: LinkMean[];
  /** The links with enough rows to show how they vary. */
  repeated: LinkMean[];
  frameBytes: number;
  register: Register;
  offsets?: OffsetFit;
  pathLoss?: PathLossFit;
  fading?: FadingFit;
  delivery?: DeliveryFit;
}

export const LEAST_ROWS_FOR_FADING = 8;
const LEAST_READINGS = 50;

export function fitSurvey(survey: Survey, layout: Layout | undefined, radio: PacketRadio): SurveyFit {
  const links = linkMeansOf(survey);
  const isRssi = survey.level === 'rssi';
  const frameBytes = survey.frameBytes ?? DEFAULT_FRAME_BYTES;
  const register = registerOf(survey);
  const offsets = isRssi ? fitOffsets(links, survey.ids.length) : undefined;
  const known = (offsets?.offsetsDb ?? []).flatMap((offset) => offset?.value ?? []);
  const meanOffsetVariance =
    known.length > 0 ? sumOf(known, (offset) => offset ** 2) / (known.length - 1) / known.length : 0;
  const corrected = links.map((link) => lowered(link, offsets?.offsetsDb[link.destination]?.value ?? 0));
  const pathLoss = layout && fitPathLoss(corrected, layout, meanOffsetVariance);
  const repeated = links.filter(({ rows }) => rows.filter(isHeard).length >= LEAST_ROWS_FOR_FADING);
  const hasRatios = links.some(({ rows }) => rows.some((row) => isHeard(row) && row.deliveryRatio >= 0));
  // A row with a delivery ratio is a mean over many frames, which hides their fading.
  const fading = repeated.length > 0 && !hasRatios ? fitFading(repeated, register.stepDb) : undefined;
  // The floor is on the scale of the scenario's powers, and only modelled ones are free of the offsets.
  const delivery =
    isRssi && hasRatios
      ? fitNoiseFloor(pathLoss ? corrected : links, radio, frameBytes, pathLoss ? meanOffsetVariance : 0)
      : undefined;
  return { survey, layout, links, repeated, frameBytes, register, offsets, pathLoss, fading, delivery };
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
