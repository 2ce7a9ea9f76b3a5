/** Which column of a link table holds what. */

import { excerpt } from '../input/lines.js';
import { suggest } from '../input/suggest.js';
import { errorAt, type Source, warn } from '../reading/source.js';
import type { KeyColumns } from '../tables/find-shape.js';
import { type Heading, readHeading } from '../tables/headings.js';
import type { Table } from '../tables/table.js';
import { NEIGHBOUR, NEIGHBOURS_OWNER, ROLES, type Role, spellingOf, TELLING } from './column-names.js';
import { isBroadcastId } from './node-names.js';
import { linkSetting } from './option-names.js';
import type { LinkOptions } from './options.js';

export type LinkSource = Source<LinkOptions>;

/** Best first. */
const LEVEL_KINDS = ['rssi', 'snr', 'loss', 'gain'] as const;
export type LevelKind = (typeof LEVEL_KINDS)[number];

function columnsFor(role: Role, headings: readonly Heading[], options: LinkOptions, taken?: Set<number>): number[] {
  const wanted = options[`${role}Column`];
  const where = (test: (heading: Heading) => boolean): number[] =>
    [...headings.keys()].filter((column) => test(headings[column]));
  if (wanted === 'none') return [];
  if (wanted === undefined) {
    const matching = (pattern: RegExp): number[] =>
      where((heading) => pattern.test(spellingOf(heading))).filter((column) => !taken?.has(column));
    return ROLES[role].names.map(matching).find(({ length }) => length) ?? [];
  }
  const named = where(({ text }) => text.toLowerCase() === String(wanted).toLowerCase());
  return named.length > 0 || !(Number(wanted) - 1 in headings) ? named : [Number(wanted) - 1];
}

/** A header names a measurement, and an end or a place. */
export function keyColumnsFor(options: LinkOptions): KeyColumns {
  return (cells) => {
    const headings = cells.map(readHeading);
    const firstOf = (roles: readonly Role[]): number | undefined =>
      roles.flatMap((role) => columnsFor(role, headings, options))[0];
    const isNamed = headings.some((heading) =>
      Object.values(ROLES).some(({ names }) => names[0].test(spellingOf(heading))),
    );
    const levelOption = LEVEL_KINDS.map((kind) => options[`${kind}Column`]).find((wanted) => Number(wanted) > 0);
    const areNumbered = levelOption !== undefined && Number(options.sourceColumn ?? options.distanceColumn) > 0;
    const measured = firstOf([...LEVEL_KINDS, 'ratio', 'received', 'lost']);
    const isPlaced =
      firstOf(['source', 'destination', 'distance']) !== undefined ||
      headings.some(({ name }) => /lat\w{0,6}$/.test(name));
    return measured === undefined || !isPlaced || (areNumbered && !isNamed) ? undefined : [measured, measured];
  };
}

/** Hands out each column once, and so knows which were never used. */
export class LinkColumns {
  readonly source?: number;
  readonly destination?: number;
  /** Undefined where the file has only deliveries. */
  readonly level?: { column: number; kind: LevelKind };
  private readonly taken = new Set<number>();

  constructor(
    private readonly file: LinkSource,
    private readonly table: Table,
  ) {
    const { headings, hasHeader } = table;
    const named = LEVEL_KINDS.filter((kind) => this.isNamed(kind));
    if (named.length > 1 && named.join() !== 'rssi,snr')
      throw this.refusal(
        `name either the column of ${ROLES[named[0]].holds} or that of ${ROLES[named.at(-1) as Role].holds}`,
      );
    for (const kind of named.length > 0 ? named : LEVEL_KINDS) {
      const column = this.level ? undefined : this.take(kind);
      if (column !== undefined) this.level = { column, kind };
    }
    if (!hasHeader && headings.length === 3 && !this.level && !this.isNamed('ratio')) {
      warn(file, 'has no header, and was read as source, destination and RSSI. Add the line src,dst,rssi to accept.');
      [this.source, this.destination, this.level] = [0, 1, { column: 2, kind: 'rssi' }];
      return;
    }
    this.source = this.take('source');
    const isNeighbourList = this.source !== undefined && NEIGHBOUR.test(headings[this.source].name);
    this.destination = this.receiverColumn() ?? (isNeighbourList ? this.takeCalled(NEIGHBOURS_OWNER) : undefined);
  }

  /** `fits` turns down a column whose heading alone would do, unless an option names it. */
  take(role: Role, fits = (_column: number): boolean => true): number | undefined {
    const { headings, hasHeader } = this.table;
    const { options } = this.file;
    const found = columnsFor(role, headings, options, this.taken);
    const [first, second] = this.isNamed(role) ? found : found.filter(fits);
    if (second !== undefined) {
      const rivals = `${this.shown(first)} and ${this.shown(second)}`;
      const cure = `Choose with ${linkSetting(`${role}Column`, first + 1)}.`;
      throw this.refusal(`${rivals} may both hold the ${ROLES[role].holds}. ${cure}`);
    }
    if (first !== undefined) this.taken.add(first);
    if (first !== undefined || !this.isNamed(role)) return first;
    const wanted = options[`${role}Column`] as string | number;
    const names = headings.map(({ text }) => text);
    const advice = hasHeader ? suggest(String(wanted), names) : `Give a number from 1 to ${names.length}.`;
    throw this.refusal(`${linkSetting(`${role}Column`, wanted)} matches no column. ${advice}`);
  }

  takeCalled(pattern: RegExp): number | undefined {
    const column = this.table.headings.findIndex(({ name }, at) => pattern.test(name) && !this.taken.has(at));
    if (column < 0) return undefined;
    this.taken.add(column);
    return column;
  }

  /** The one free column that `take` would give, if there is no doubt. It stays free. */
  peek(role: Role, fits = (_column: number): boolean => true): number | undefined {
    if (this.isNamed(role)) return this.take(role);
    const found = columnsFor(role, this.table.headings, this.file.options, this.taken).filter(fits);
    return found.length === 1 ? found[0] : undefined;
  }

  markUsed(column: number | undefined): void {
    if (column !== undefined) this.taken.add(column);
  }

  /** For columns that add nothing to those that were read. */
  markRole(role: Role): undefined {
    for (const column of columnsFor(role, this.table.headings, this.file.options)) this.taken.add(column);
  }

  isNamed(role: Role): boolean {
    return (this.file.options[`${role}Column`] ?? 'none') !== 'none';
  }

  shown(column: number): string {
    return excerpt(this.table.headings[column].text);
  }

  /** Says how a column was read, unless an option names it and so accepts that. */
  explain(role: Role, column: number, reading: string): void {
    if (this.isNamed(role)) return;
    const accepting = linkSetting(`${role}Column`, this.table.headings[column].text);
    warn(this.file, `${reading}. Accept with ${accepting}, or ignore the column with "none".`);
  }

  missing(role: Role, holds: string = ROLES[role].holds, advice = ''): Error {
    const { headings, hasHeader } = this.table;
    const found = hasHeader ? `among ${excerpt(headings.map(({ text }) => text).join(', '))}` : 'without a header';
    const cure = `Name it with ${linkSetting(`${role}Column`, 'COLUMN')}.`;
    return this.refusal(`no column of ${holds} is known ${found}. ${cure}${advice}`);
  }

  warnOfUnused(): void {
    const { options } = this.file;
    if (options.unusedColumns === 'ignore') return;
    const declined = (Object.keys(ROLES) as Role[]).filter((role) => options[`${role}Column`] === 'none');
    const unused = this.table.headings.flatMap((heading, column) => {
      const spelling = spellingOf(heading);
      const isFor = (role: Role): boolean => ROLES[role].names.some((pattern) => pattern.test(spelling));
      const isTelling =
        TELLING.test(spelling) || (['sent', 'received', 'sequence', 'hops', 'crc'] as const).some(isFor);
      return isTelling && !this.taken.has(column) && !declined.some(isFor) ? [this.shown(column)] : [];
    });
    if (unused.length === 0) return;
    const cure = `Name a column's part with an option, or accept with ${linkSetting('unusedColumns', 'ignore')}.`;
    warn(this.file, `did not use ${unused.slice(0, 10).join(', ')}, which may bear on the links. ${cure}`);
  }

  /** Where `to` is a packet's address, which may be everyone, another column says who heard it. */
  private receiverColumn(): number | undefined {
    const { rows } = this.table;
    const first = this.take('destination');
    if (first === undefined || this.isNamed('destination')) return first;
    const isAddress = rows.some((row) => isBroadcastId(row.cell(first)));
    const isNoCount = (column: number): boolean => this.table.headings[column].name !== 'rx';
    return (isAddress ? this.take('destination', isNoCount) : undefined) ?? first;
  }

  private refusal(cause: string): Error {
    return errorAt(this.file, undefined, cause);
  }
}
