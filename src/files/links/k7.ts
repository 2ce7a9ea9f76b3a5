/** A k7 file is a table under one line of JSON. */

import { isRecord } from '../input/data-document.js';
import { firstLines } from '../input/lines.js';
import { errorAt, type Source } from '../reading/source.js';
import { readTimes } from '../tables/times.js';

export interface K7Header {
  nodeCount?: number;
  frameBytes?: number;
  /** From `start_date` to `stop_date`. */
  durationSeconds?: number;
}

export function looksLikeK7(text: string): boolean {
  return /^\{.*\}\s*\ndatetime,src,dst,/.test(text.slice(0, 10_000));
}

/** Undefined for any other table. */
export function readK7Header(source: Source): K7Header | undefined {
  const [first] = firstLines(source.text, 1);
  if (!first || !/^[{[]\s*[{"']/.test(first.text)) return undefined;
  const header = parsed(first.text);
  if (!isRecord(header)) {
    const cause = 'starts like JSON, but not like a k7 file, whose first line is one whole JSON object';
    throw errorAt(source, first.number, `${cause}. Is it cut off?`);
  }
  const count = (key: string): number | undefined => {
    const value = Number(header[key]);
    return Number.isInteger(value) && value > 0 ? value : undefined;
  };
  const cells = [header.start_date, header.stop_date].filter((date) => typeof date === 'string');
  const [start, stop] = cells.length === 2 ? readTimes(source, { cells, lineOf: () => first.number }) : [];
  return { nodeCount: count('node_count'), frameBytes: count('tx_length'), durationSeconds: stop - start || undefined };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
