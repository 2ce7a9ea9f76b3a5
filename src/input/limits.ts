import { InputError } from '../errors.js';

export const MEBIBYTE = 2 ** 20;
/** Any file, before and after decompression. */
export const MAX_FILE_BYTES = 256 * MEBIBYTE;
/** JSON, XML and tables, which are held whole while they are read. */
export const MAX_DOCUMENT_BYTES = 64 * MEBIBYTE;
/** YAML parses some fifty times slower than JSON. */
export const MAX_YAML_BYTES = 8 * MEBIBYTE;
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

export function nestingError(source: string, line: number): InputError {
  return new InputError(`${source}:${line}: nested more than ${MAX_NESTING} levels deep, which is the limit`);
}
