import { groupedBy } from '../../files/links/entries.js';
import { isHeard, meanLevelDbOf, type Survey, type SurveyedLink } from '../../files/links/survey.js';
import { toDecibels } from '../../math/radio.js';

export interface LinkMean extends SurveyedLink {
  meanDb: number;
  /** In a range test, where each distance of a link is a link of its own. */
  metres?: number;
}

/** Rows whose distances differ by less, which is 2%, may have been taken at one spot, and count as one sample. */
const SPOT_DB = 0.1;

/** Of the links that were ever heard. */
export function linkMeansOf({ links, isRangeTest }: Survey): LinkMean[] {
  return (isRangeTest ? links.flatMap(byDistance) : links)
    .filter(({ rows }) => rows.some(isHeard))
    .map((link) => ({ ...link, meanDb: meanLevelDbOf(link.rows) }));
}

export const spotOf = (metres: number): number => Math.round(toDecibels(metres) / SPOT_DB);

function byDistance(link: SurveyedLink): Omit<LinkMean, 'meanDb'>[] {
  const placed = link.rows.filter(({ metres }) => metres !== undefined);
  return groupedBy(placed, ({ metres }) => `${metres}`).map((rows) => ({ ...link, rows, metres: rows[0].metres }));
}
