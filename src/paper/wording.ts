/** A reproduction in words, for the terminal, the page and the Markdown table alike. */

import { between, fixed, NOTHING, percentage, whole } from '../report/format.js';
import type { Claim } from './claims/claim.js';
import { type Design, END_TO_END_BUFFER, END_TO_END_NODES, PEAK_P, paperSlots } from './design.js';

export const VERDICT_RULE =
  'A claim holds if its whole 95% interval is in the accepted range, and does not if none of it is. The ranges are our reading of the paper’s words.';

type ClaimCells = Record<'measured' | 'value' | 'interval' | 'accepted', string>;

export function cellsOf({ measure, at, unit, value, accepted: [least, most] }: Claim): ClaimCells {
  const show = (figure: number): string => fixed(figure, Math.abs(figure) < 10 ? 2 : 1) + unit;
  const isExact = value?.ci95 && value.ci95[0] === value.ci95[1];
  const range = least === null ? `at most ${most}` : most === null ? `at least ${least}` : `${least}${unit} to ${most}`;
  return {
    measured: `${measure}: ${at}`,
    value: value ? show(value.mean) : NOTHING,
    interval: isExact ? 'exact' : between(value?.ci95, show),
    accepted: range + unit,
  };
}

export function tallyOf(claims: Claim[]): string {
  const [held, failed, open] = ['holds', 'does not hold', 'inconclusive'].map(
    (wanted) => claims.filter(({ verdict }) => verdict === wanted).length,
  );
  return `Of ${claims.length} claims, ${held} hold${held === 1 ? 's' : ''}, ${failed} do${failed === 1 ? 'es' : ''} not, and ${open} ${open === 1 ? 'is' : 'are'} inconclusive.`;
}

/** The claims' notes, each once, and each claim's mark for its own. */
export function footnotesOf(claims: Claim[]): { notes: string[]; markOf(claim: Claim): string } {
  const notes = [...new Set(claims.flatMap(({ note }) => note ?? []))];
  return {
    notes: notes.map((note, index) => `(${index + 1}) ${note}`),
    markOf: ({ note }) => (note === null ? '' : ` (${notes.indexOf(note) + 1})`),
  };
}

/** What is shorter than in the paper. */
export function shortcutsOf({ blockTrials, blocks, peakBlocks, endToEnd, runs }: Design): string[] {
  const lengths = endToEnd.map(({ pTx, slots }) => slots / paperSlots(pTx));
  const slots = endToEnd.map(({ slots }) => slots);
  const shares = between([Math.min(...lengths), Math.max(...lengths)], (share) => percentage(share));
  return [
    `ADORP is from ${whole(blocks * blockTrials)} trials a point, and ${whole(peakBlocks * blockTrials)} at p = ${PEAK_P}. The paper does not give its number.`,
    `eeR is from ${runs} networks at each of p = ${endToEnd.map(({ pTx }) => pTx).join(', ')}. The paper has 1,000 networks.`,
    ...(Math.min(...lengths) < 1
      ? [
          `Those runs skip a warm-up, and then measure ${between([Math.min(...slots), Math.max(...slots)], whole)} slots: ${shares} of the paper’s 10⁵/p + 8·10⁵.`,
        ]
      : []),
  ];
}

/** Where the method is not the paper's, or the paper does not say. */
export const DEPARTURES = [
  'SO and NSO take their expectations by quadrature, where the paper samples.',
  'The probe’s disc holds at least 60 transmitters and ten zones on average, not 300 nodes. The mean interference from beyond it stands in for the bias correction that the paper cites.',
  `End-to-end networks have exactly ${END_TO_END_NODES} nodes, not ${END_TO_END_NODES} on average, and lie on a torus.`,
  `The paper leaves the traffic open. Here each source keeps ${END_TO_END_BUFFER} messages for random destinations, and a hop takes the one that it brings closest.`,
];
