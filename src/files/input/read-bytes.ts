import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../../errors.js';
import { MAX_FILE_BYTES, MEBIBYTE } from './limits.js';

const describe = (limitBytes: number): string => `${limitBytes / MEBIBYTE} MiB, the limit for a file`;

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  ENOTDIR: 'no such file',
  EISDIR: 'is a directory, not a file',
  EACCES: 'cannot be read: permission denied',
};

/** The content of a file or a pipe, decompressed if it is gzip. */
export function readBytes(file: string, limitBytes = MAX_FILE_BYTES): Buffer {
  const bytes = readStored(file);
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limitBytes, chunkSize: MEBIBYTE });
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${file}: decompresses to more than ${describe(limitBytes)}`);
    throw new InputError(`${file}: the gzip data is damaged or cut short (${messageOf(error)})`);
  }
}

export function isGzip(bytes: Buffer): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** A pipe gives its content once, and a layout is read twice: first to tell it from a scenario. */
const drainedPipes = new Map<string, Buffer>();

function readStored(file: string): Buffer {
  let descriptor: number | undefined;
  try {
    const status = statSync(file);
    const identity = `${status.dev}:${status.ino}`;
    const drained = status.isFIFO() && drainedPipes.get(identity);
    if (drained) return drained;
    descriptor = openSync(file, 'r');
    const bytes = readWithinLimit(descriptor, status.size);
    if (bytes && status.isFIFO()) drainedPipes.set(identity, bytes);
    if (bytes) return bytes;
  } catch (error) {
    throw readError(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw sizeError(file, MAX_FILE_BYTES);
}

export function readError(file: string, error: unknown): InputError {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? `cannot be read: ${messageOf(error)}`;
  return new InputError(`${file}: ${cause}`);
}

export function sizeError(file: string, limitBytes: number): InputError {
  return new InputError(`${file}: larger than ${describe(limitBytes)}`);
}

/** A pipe states no size, so the buffer grows as it fills. */
function readWithinLimit(descriptor: number, size: number): Buffer | undefined {
  if (size > MAX_FILE_BYTES) return undefined;
  let buffer = Buffer.allocUnsafe(Math.max(size + 1, 2 ** 16));
  for (let filled = 0; filled <= MAX_FILE_BYTES; ) {
    if (filled === buffer.length) buffer = Buffer.concat([buffer], Math.min(2 * filled, MAX_FILE_BYTES + 1));
    const count = readSync(descriptor, buffer, filled, buffer.length - filled, null);
    if (count === 0) return buffer.subarray(0, filled);
    filled += count;
  }
  return undefined;
}
