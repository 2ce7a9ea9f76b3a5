/** The audit and route stretch of a packet radio's run, for the terminal. */

import { counted, grouped } from '../../files/output/counts.js';
import type { AuditBin } from '../../measure/packet/audit/result.js';
import type { PacketRunResult } from '../../measure/result.js';
import { figure, percent } from '../print.js';

const LEFT_OUT = { unseen: 'with unseen hops', noLink: 'over a hop that was no link', unsampled: 'not in the sample' };
/** Readings are told apart at these. Each is an edge of the result's bins. */
const HOPEFUL_DB = 3;
const OLD_SECONDS = 1;

export function knowledgeRows({ knowledge }: PacketRunResult): string[][] {
  const { unicasts, meanAgeSeconds, gainErrorDb, blind, lossByAge, lossByError, whyNull } = knowledge;
  if (unicasts === 0) return [['Knowledge', `not audited: ${whyNull}`]];
  const error = gainErrorDb === null ? `no error: ${whyNull}` : `${gainErrorDb.toFixed(2)} dB off (rms)`;
  const unread = blind.unicasts > 0 ? `; ${grouped(blind.unicasts)} more had none` : '';
  const losses = [
    ...lossAcross(lossByAge, OLD_SECONDS, `${OLD_SECONDS} s old or more`),
    ...lossAcross(lossByError, HOPEFUL_DB, `${HOPEFUL_DB} dB or more too high`),
  ];
  return [
    [
      'Knowledge',
      `readings behind ${counted(unicasts, 'unicast')}: ${figure(meanAgeSeconds, 3)} s old (mean), ${error}${unread}`,
    ],
    ...losses.map((loss, row) => [row === 0 ? 'Unicasts lost' : '', loss]),
  ];
}

export function stretchRows({
  routeStretch: { mean, p50, p90, messages, leftOut, whyNull },
}: PacketRunResult): string[][] {
  if (mean === null) return [['Route stretch', `none: ${whyNull}`]];
  const others = Object.entries(LEFT_OUT).flatMap(([cause, words]) => {
    const count = leftOut[cause as keyof typeof LEFT_OUT];
    return count > 0 ? `${grouped(count)} ${words}` : [];
  });
  const basis = others.length > 0 ? `; of ${counted(messages, 'message')}, without ${others.join(', ')}` : '';
  return [
    ['Route stretch', `mean ${mean.toFixed(2)}, median ${p50?.toFixed(2)}, 90% within ${p90?.toFixed(2)}${basis}`],
  ];
}

function lossAcross(bins: AuditBin[], edge: number, words: string): string[] {
  const [above, below] = [true, false].map((isAbove) => {
    const own = bins.filter(({ from }) => (from !== null && from >= edge) === isAbove);
    const unicasts = own.reduce((sum, bin) => sum + bin.unicasts, 0);
    const lost = own.reduce((sum, bin) => sum + bin.unicasts * (bin.lossRatio ?? 0), 0);
    return unicasts > 0 && `${percent(lost / unicasts)} of ${grouped(unicasts)}`;
  });
  return above && below ? [`${above} on a reading ${words}, and ${below} on others`] : [];
}
