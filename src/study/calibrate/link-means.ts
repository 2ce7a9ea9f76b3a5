import { groupedBy } from '../../files/links/entries.js';
import { isHeard, meanLevelDbOf, type Survey, type SurveyedLink } from '../../files/links/survey.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { meanOf } from '../../math/statistics.js';

export interface LinkMean extends SurveyedLink {
  meanDb: number;
  /** In a range test, where each distance of a link is a link of its own. */
  metres?: number;
}

/** Rows whose distances differ by less, which is 2%, were taken at one spot. */
const SPOT_DB = 0.1;

/** Of the links that were ever heard. */
export function linkMeansOf({ links, isRangeTest }: Survey): LinkMean[] {
  return (isRangeTest ? links.flatMap(spotsOf) : links)
    .filter(({ rows }) => rows.some(isHeard))
    .map((link) => ({ ...link, meanDb: meanLevelDbOf(link.rows) }));
}

export const spotOf = (metres: number): number => Math.round(toDecibels(metres) / SPOT_DB);

function spotsOf(link: SurveyedLink): Omit<LinkMean, 'meanDb'>[] {
  const placed = link.rows.filter(({ metres }) => metres !== undefined);
  return groupedBy(placed, ({ metres }) => `${spotOf(metres as number)}`).map((rows) => {
    return { ...link, rows, metres: fromDecibels(meanOf(rows.map(({ metres }) => toDecibels(metres as number)))) };
  });
}
