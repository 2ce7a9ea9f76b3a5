/** From ADORP to eeR, step by step, in the end-to-end runs. */

import { meanOf } from '../math/statistics.js';
import { EER_STEPS, type EerStep } from '../measure/result.js';
import { percentage, significant } from '../report/format.js';
import { schemeName } from './claims/cases.js';
import { END_TO_END_AGENTS } from './design.js';
import type { Findings } from './findings.js';

const STEP_HEADINGS: Record<EerStep, string> = {
  emptyFrames: 'Empty frames',
  aim: 'Aim',
  lastHops: 'Last hops',
  motion: 'Motion',
  harq: 'HARQ',
  undelivered: 'Undelivered',
};

export const EER_TABLE_CAPTION =
  'Means over the networks. The six steps and eeR are shares of ADORP, and the steps add up to eeR less 100%.';

/** Headings, then a row for each p and scheme. Empty if a build that kept no account did any of the runs. */
export function eerTableOf(findings: Findings): string[][] {
  const rows = findings.design.endToEnd.flatMap(({ pTx }) =>
    END_TO_END_AGENTS.map((agent) => {
      const measures = ['adorp', ...EER_STEPS.map((step) => `eerAccount.${step}` as const), 'eer'] as const;
      return { pTx, agent, means: measures.map((measure) => meanOf(findings.endToEnd(pTx, agent, measure))) };
    }),
  );
  if (rows.some(({ means }) => means.some(Number.isNaN))) return [];
  return [
    ['Scheme', 'p', 'ADORP', ...EER_STEPS.map((step) => STEP_HEADINGS[step]), 'eeR'],
    ...rows.map(({ pTx, agent, means: [adorp, ...rest] }) => [
      schemeName(agent),
      String(pTx),
      significant(adorp, 3),
      ...rest.map((mean) => percentage(mean / adorp)),
    ]),
  ];
}
