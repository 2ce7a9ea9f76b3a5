/** What the views of both kinds of radio print alike. */

import { counted, grouped } from '../../files/output/counts.js';
import type { Distribution } from '../../math/histogram.js';
import { columns, figure } from '../print.js';

const MAX_ROWS_SHOWN = 20;

export function spreadOf({ mean, p50, p90, max }: Distribution, digits?: number): string {
  const [median, most, longest] = [p50, p90, max].map((value) => figure(value, digits));
  return `mean ${figure(mean, 3)}, median ${median}, 90% within ${most}, most ${longest}`;
}

/** The counts that are not 0, in brackets. */
export function breakdown(counts: object): string {
  const parts = Object.entries(counts).flatMap(([name, count]) => (count > 0 ? `${grouped(count)} ${name}` : []));
  return parts.length > 0 ? ` (${parts.join(', ')})` : '';
}

export const threadsOf = (workers: number): string => (workers === 0 ? 'one thread' : counted(workers, 'worker'));

/** One table, or none without rows. `noun` says what the rows are. */
export function cutTable(noun: string, header: string[], rows: string[][], most = MAX_ROWS_SHOWN): string[] {
  const rest = rows.length > most ? `\n… and ${grouped(rows.length - most)} more ${noun} in the JSON result` : '';
  return rows.length > 0 ? [columns([header, ...rows.slice(0, most)]) + rest] : [];
}

/** A figure in a table, with a star if it has not settled. */
export function starred(value: number | null | undefined, isSettled: boolean | null): string {
  return isSettled === false ? `${figure(value)}*` : figure(value);
}
