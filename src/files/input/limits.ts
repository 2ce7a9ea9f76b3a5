/** No limit may fall below that of a release. test/bench/input-limits shows what the files within them cost. */

import { InputError } from '../../errors.js';

export const MEBIBYTE = 2 ** 20;
/** Any file, before and after decompression. */
export const MAX_FILE_BYTES = 256 * MEBIBYTE;
/** A file that is read piece by piece. */
export const MAX_STREAM_BYTES = 1024 * MEBIBYTE;
/** JSON, XML and tables, which are held whole while they are read. */
export const MAX_DOCUMENT_BYTES = 64 * MEBIBYTE;
/** All that is unpacked from one zip file. */
export const MAX_ARCHIVE_BYTES = MAX_DOCUMENT_BYTES;
export const MAX_ARCHIVE_FILES = 10_000;
export const MAX_XML_ELEMENTS = 3_000_000;
/** A whole sheet of Excel, which may save its empty rows too. */
export const MAX_TABLE_ROWS = 2 ** 20;
/** A workbook can state any number of cells in a few bytes. */
export const MAX_WORKBOOK_CELLS = 10_000_000;
/** YAML parses some fifty times slower than JSON. */
export const MAX_YAML_BYTES = 8 * MEBIBYTE;
/** Words and marks. A node such as `- { id: a, x: 1, y: 2 }` has 14, so only a file of little but marks has this many. */
export const MAX_YAML_TOKENS = 6_000_000;
export const MAX_LINES = 20_000_000;
export const MAX_NESTING = 64;
export const MAX_ALIASES = 10_000;
/** The values that YAML aliases may add to a document. */
export const MAX_ALIASED_VALUES = 1_000_000;

/** `kind` names what the limit is for, such as "a table". */
export function checkSize(text: string, limitBytes: number, source: string, kind: string, advice = ''): void {
  if (text.length <= limitBytes) return;
  throw new InputError(`${source}: larger than ${limitBytes / MEBIBYTE} MiB, the limit for ${kind}${advice}`);
}

/** As in "more than 10 cells, the limit for a table". */
export function countError(source: string, limit: number, things: string, kind: string): InputError {
  return new InputError(`${source}: more than ${limit} ${things}, the limit for ${kind}`);
}

export function nestingError(source: string, line: number): InputError {
  return new InputError(`${source}:${line}: nested more than ${MAX_NESTING} levels deep, which is the limit`);
}
