import { InputError } from '../../errors.js';
import { openLargeText } from '../input/large-text.js';
import { type Content, readDecoded } from '../input/read-text.js';
import { MAX_NODES, MAX_RECORDS, type Movement } from './layout.js';
import type { LayoutOptions } from './options.js';

/** A file being read. */
export interface Source extends Content {
  file: string;
  options: LayoutOptions;
  warnings: string[];
  /** The whole of a file that is read as a stream. `text` is then only its start. */
  pieces?: Iterable<string>;
}

/** `isStreamed` tells from the start of a large file whether its reader takes it in pieces. */
export function openSource(
  file: string,
  options: LayoutOptions,
  isStreamed = (_start: string): boolean => false,
): Source {
  const stream = options.encoding === undefined ? openLargeText(file) : undefined;
  const content = stream && isStreamed(stream.text) ? stream : readDecoded(file, options.encoding);
  return { ...content, file, options, warnings: [] };
}

/** Metres in one unit of a plane, or degrees with x as longitude and y as latitude. */
export type Unit = number | 'degrees';

/** A node as its file gives it, or one fix of a log. One that lacks x or y has no position. */
export interface Site {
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
  sites: Site[];
  unit: Unit;
  /** Whether the sites are fixes, and those with one id the path of one node. */
  isLog?: boolean;
  /** Whether the ids are names, which people repeat. */
  areNames?: boolean;
  /** One track per site. */
  movement?: Movement;
  /** The heights that a trace passes through. */
  heights?: Span;
  range?: number;
  /** What a skipped site lacks, if more exact than "position". */
  placeName?: string;
}

/** The least and the greatest of the numbers added. */
export class Span {
  least = Number.POSITIVE_INFINITY;
  most = Number.NEGATIVE_INFINITY;

  static of(values: Iterable<number | undefined>): Span {
    return Span.over(values, (value) => value);
  }

  static over<Item>(items: Iterable<Item>, measure: (item: Item) => number | undefined): Span {
    const span = new Span();
    for (const item of items) span.add(measure(item) ?? Number.NaN);
    return span;
  }

  add(value: number): void {
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }

  get width(): number {
    return Math.max(0, this.most - this.least);
  }
}

export function errorAt({ file }: Pick<Source, 'file'>, line: number | undefined, cause: string): InputError {
  return new InputError(`${file}${line === undefined ? '' : `:${line}`}: ${cause}`);
}

export function warn(source: Source, text: string): void {
  source.warnings.push(`${source.file}: ${text}`);
}

export function checkNodeCount(source: Source, count: number): void {
  if (count > MAX_NODES) throw errorAt(source, undefined, `more than ${MAX_NODES} nodes, which is the limit`);
}

export function checkRecordCount(source: Source, count: number): void {
  if (count <= MAX_RECORDS) return;
  const cure = 'Keep a part of it, or fewer records a second.';
  throw errorAt(source, undefined, `more than ${MAX_RECORDS} records, the limit for a log. ${cure}`);
}
