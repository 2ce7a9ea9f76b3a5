import { isHeard, meanLevelDbOf, type Survey, type SurveyedLink } from '../../files/links/survey.js';

export interface LinkMean extends SurveyedLink {
  meanDb: number;
}

/** Of the links that were ever heard. */
export function linkMeansOf({ links }: Survey): LinkMean[] {
  return links.filter(({ rows }) => rows.some(isHeard)).map((link) => ({ ...link, meanDb: meanLevelDbOf(link.rows) }));
}
