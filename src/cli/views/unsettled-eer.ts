import { UNSETTLED_EER } from '../../measure/ideal/settling.js';
import { figure } from '../print.js';

/** A figure in a table, with a star if it has not settled. */
export function starred(value: number | null | undefined, isSettled: boolean | null): string {
  return isSettled === false ? `${figure(value)}*` : figure(value);
}

export function unsettledFootnote(rows: { eerSettled: boolean | null }[]): string {
  return rows.some(({ eerSettled }) => eerSettled === false) ? `\n\n* eeR has ${UNSETTLED_EER}` : '';
}
