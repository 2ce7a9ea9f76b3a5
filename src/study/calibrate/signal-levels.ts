/** From what a chip reads to the signal's own level, where its RSSI holds the noise too or its SNR saturates. */

import { groupedBy } from '../../files/links/entries.js';
import { linkSetting } from '../../files/links/option-names.js';
import type { LinkOptions } from '../../files/links/options.js';
import { isHeard, type LinkRow, type Survey, type SurveyedLink } from '../../files/links/survey.js';
import { Span } from '../../files/reading/span.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { meanOf } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import { heardRowsOf, MOST_CHIP_SNR_DB, SATURATED_SNR_DB } from '../../scenario/plan/chip-readings.js';
import { type Fitted, groupsOf, jackknife, leavingOneOut } from './intervals.js';

type RssiNoise = NonNullable<LinkOptions['rssiNoise']>;
type Reading = LinkRow & { snrDb: number };

/** A chip that saturates early shows it by a pile of readings, so wide, at the top. */
const PILE = { widthDb: 1.5, share: 0.2, fromDb: 5, leastCount: 8 };
/** A slope counts if it is so many standard errors from halfway, with a reading taken to be no better than this. */
const SURE_ERRORS = 3;
const READING_ERROR_DB = 0.5;

/** What the noise adds to an RSSI: 10 log₁₀(1 + N/S). */
const noiseShareDb = (snrDb: number): number => toDecibels(1 + fromDecibels(-snrDb));
/** What is left of that where a driver adds a negative SNR to the RSSI: 3 dB at an SNR of 0, and less on either side. */
const remainderDb = (snrDb: number): number => noiseShareDb(Math.abs(snrDb));
const isUnsaturated = (row: LinkRow): row is Reading => isHeard(row) && (row.snrDb as number) < SATURATED_SNR_DB;
const readingsOf = (links: SurveyedLink[]): Reading[] => links.flatMap(({ rows }) => rows.filter(isUnsaturated));

/** Takes the noise out of each RSSI, unless the receiver's driver has done so. */
export function withoutNoise(
  survey: Survey,
  given: RssiNoise | undefined,
  noiseFloorDbm: number,
  warnings: string[],
): Survey {
  const receivers = groupedBy(survey.links, ({ destination }) => `${destination}`);
  const readings = receivers.map(readingsOf);
  const belowNoise = readings.map((own) => own.filter(({ snrDb }) => snrDb < 0));
  const isIncluded = given
    ? given === 'included'
    : (holds(belowNoise, noiseShareDb) ?? guessed(belowNoise.flat(), noiseFloorDbm, warnings) === 'included');
  const includesNoise = belowNoise.map((own) => (given ? undefined : holds([own], noiseShareDb)) ?? isIncluded);
  const hasRemainder = holds(
    readings.filter((_, at) => !includesNoise[at]),
    remainderDb,
  );
  const excessOf = new Map(
    receivers.map(([link], at) => [
      link.destination,
      includesNoise[at] ? noiseShareDb : hasRemainder ? remainderDb : () => 0,
    ]),
  );
  const links = survey.links.map((link) => {
    const excessDb = excessOf.get(link.destination) as typeof noiseShareDb;
    const rows = link.rows.map((row) =>
      isUnsaturated(row) ? { ...row, levelDb: row.levelDb - excessDb(row.snrDb) } : row,
    );
    return { ...link, rows };
  });
  return { ...survey, links };
}

/**
 * Whether the RSSI holds an excess over the signal. At one receiver, RSSI − SNR is the noise plus any excess, so its
 * slope over the excess is 1 or 0. Undefined where the readings are too few or too alike.
 */
function holds(receivers: Reading[][], excessDb: (snrDb: number) => number): boolean | undefined {
  const heard = receivers.filter(({ length }) => length > 0);
  const points = heard.flatMap((readings) => {
    const own = readings.map(({ levelDb, snrDb }) => [excessDb(snrDb), levelDb - snrDb]);
    const centre = [0, 1].map((axis) => meanOf(own.map((point) => point[axis])));
    return own.map(([x, y]) => ({ x: x - centre[0], y: y - centre[1] }));
  });
  const freedom = points.length - heard.length - 1;
  if (freedom < 3) return undefined;
  const spread = sumOf(points, ({ x }) => x * x);
  const slope = sumOf(points, ({ x, y }) => x * y) / spread;
  const variance = Math.max(READING_ERROR_DB ** 2, sumOf(points, ({ x, y }) => (y - slope * x) ** 2) / freedom);
  if (!(Math.abs(slope - 0.5) > SURE_ERRORS * Math.sqrt(variance / spread))) return undefined;
  return slope > 0.5;
}

/** The reading whose noise lies nearer to the radio's own floor. */
function guessed(readings: Reading[], noiseFloorDbm: number, warnings: string[]): RssiNoise {
  if (readings.length === 0) return 'included';
  const halfwayDbm = meanOf(readings.map(({ levelDb, snrDb }) => levelDb - snrDb - noiseShareDb(snrDb) / 2));
  const [kind, other] =
    halfwayDbm > noiseFloorDbm ? (['included', 'removed'] as const) : (['removed', 'included'] as const);
  const doubt = `too few readings lie below the noise to show whether the RSSI includes it, so it was taken as ${kind}`;
  warnings.push(`${doubt}. Accept with ${linkSetting('rssiNoise', kind)}, or use "${other}".`);
  return kind;
}

/** The mean of signal less SNR, where the SNR does not saturate. */
export function noiseBySnr(links: SurveyedLink[]): Fitted | undefined {
  const usable = links.filter(({ rows }) => rows.some(isUnsaturated));
  if (usable.length === 0) return undefined;
  const noiseOf = (groups: SurveyedLink[][]): number =>
    meanOf(readingsOf(groups.flat()).map(({ levelDb, snrDb }) => levelDb - snrDb));
  const groups = groupsOf(usable);
  return jackknife(noiseOf(groups), leavingOneOut(groups, noiseOf));
}

/** The SNR from which a demodulator's readings mean only "at least", if any reach it. */
export function snrCeilingDbOf(survey: Survey): number | undefined {
  const snrsDb = heardRowsOf(survey).map(({ levelDb }) => levelDb);
  const { most } = Span.of(snrsDb);
  if (most > MOST_CHIP_SNR_DB || most < PILE.fromDb) return undefined;
  const piled = snrsDb.filter((snrDb) => snrDb >= most - PILE.widthDb).length;
  const isPile = piled >= Math.max(PILE.leastCount, PILE.share * snrsDb.length);
  if (isPile) return Math.min(SATURATED_SNR_DB, most - PILE.widthDb);
  return most >= SATURATED_SNR_DB ? SATURATED_SNR_DB : undefined;
}
