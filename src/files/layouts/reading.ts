import { errorAt, type Source } from '../reading/source.js';
import type { Span } from '../reading/span.js';
import type { Unit } from '../reading/units.js';
import { type Equipment, MAX_NODES, MAX_RECORDS, type Movement } from './layout.js';
import type { LayoutOptions } from './options.js';

export type LayoutSource = Source<LayoutOptions>;

/** A node as its file gives it, or one fix of a log. One that lacks x or y has no position. */
export interface Entry {
  id?: string;
  x?: number;
  y?: number;
  z?: number;
  /** The time of a fix, or NaN where it is blank. A node that has none stands there all along. */
  seconds?: number;
  /** Asked only for messages, since finding a line in JSON takes a pass over the text. */
  line(): number | undefined;
}

/** What a reader hands over, in the file's own unit. */
export interface Reading {
  entries: Entry[];
  unit: Unit;
  /** Whether the entries are fixes, and those with one id the path of one node. */
  isLog?: boolean;
  /** Whether the ids are names, which people repeat. */
  areNames?: boolean;
  /** One per entry. */
  equipment?: Equipment[];
  equipmentWarnings?: string[];
  /** One track per entry. */
  movement?: Movement;
  /** Metres in a unit of the entries' heights, where they state their own. */
  heightUnit?: number;
  /** The heights that a trace passes through. */
  heights?: Span;
  range?: number;
  /** What a skipped entry lacks, if more exact than "position". */
  placeName?: string;
}

export function checkNodeCount(source: Source, count: number): void {
  if (count > MAX_NODES) throw errorAt(source, undefined, `more than ${MAX_NODES} nodes, which is the limit`);
}

export function checkRecordCount(source: Source, count: number): void {
  if (count <= MAX_RECORDS) return;
  const cure = 'Keep a part of it, or fewer records a second.';
  throw errorAt(source, undefined, `more than ${MAX_RECORDS} records, the limit for a log. ${cure}`);
}
