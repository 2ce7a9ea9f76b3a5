import type { Reproduction } from '../../paper/reproduce.js';
import { cellsOf, footnotesOf, tallyOf, VERDICT_RULE } from '../../paper/wording.js';
import { columns } from '../print.js';

export function reproduceView({ claims, shortened }: Reproduction): string {
  const { notes, markOf } = footnotesOf(claims);
  const rows = claims.map((claim) => {
    const { value, interval, accepted } = cellsOf(claim);
    const verdict = claim.verdict === 'does not hold' ? 'DOES NOT HOLD' : claim.verdict;
    return [claim.claim, value, interval, accepted, verdict + markOf(claim)];
  });
  const [head, ...lines] = columns([['The paper says', 'Ours', '95% interval', 'Accepted', 'Verdict'], ...rows]).split(
    '\n',
  );
  return [
    ['Shortened against the paper:', ...shortened].join('\n- '),
    [head, ...lines.map((line, index) => `${line}\n    ${cellsOf(claims[index]).measured}`)].join('\n'),
    notes.join('\n'),
    `${VERDICT_RULE}\n${tallyOf(claims)}`,
  ].join('\n\n');
}

export function durationView(seconds: number): string {
  if (seconds < 90) return 'a minute';
  return seconds < 5400 ? `${Math.round(seconds / 60)} minutes` : `${(seconds / 3600).toFixed(1)} hours`;
}
