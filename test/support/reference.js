/** Right answers from an independent NumPy implementation of the model, with ρ = 1. */

import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8');

/** Five neighbourhoods with every metric's scores, good to 1e-5. */
export const NEIGHBOURHOODS = JSON.parse(fixture('scores.json'));

export const ADORP_ROWS = parse(fixture('adorp.csv'), { columns: true, cast: true });

/** The rows, one per agent, of ADORP on the infinite plane at density 1. */
export function referenceAdorp({ alpha = 4, pTx = 0.15, zoneNodes = 30, snrDb = '', correlation = 1 } = {}) {
  const point = Object.entries({ alpha, pTx, zoneNodes, snrDb, correlation });
  const rows = ADORP_ROWS.filter((row) => point.every(([key, value]) => row[key] === value));
  return Object.fromEntries(rows.map((row) => [row.agent, row]));
}
