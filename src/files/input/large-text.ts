import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { constants, gunzipSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { MAX_DOCUMENT_BYTES, MAX_STREAM_BYTES } from './limits.js';
import { isGzip, readBytes, readError, sizeError } from './read-bytes.js';

interface LargeText {
  /** The start, to tell the format by. */
  text: string;
  /** All of it, to be gone through once. */
  pieces: Iterable<string>;
}

const PIECE_BYTES = 2 ** 16;

/**
 * A file of UTF-8, gzipped or not, that is too large to be parsed whole. Nothing for any other file, or for one that
 * cannot be read: `readDecoded` takes those, and names the fault.
 */
export function openLargeText(file: string): LargeText | undefined {
  try {
    const status = statSync(file);
    if (!status.isFile()) return undefined;
    const [first] = storedPieces(file, 0);
    const isPacked = isGzip(first);
    // A gzip file ends in the size of its content.
    const [last] = isPacked ? storedPieces(file, status.size - 4) : [];
    if (Math.max(status.size, last?.readUInt32LE() ?? 0) <= MAX_DOCUMENT_BYTES) return undefined;
    const start = isPacked ? gunzipSync(first, { finishFlush: constants.Z_SYNC_FLUSH }) : first;
    const text = new TextDecoder('utf-8', { fatal: true }).decode(start.subarray(0, PIECE_BYTES), { stream: true });
    if (text.includes('\0')) return undefined;
    const pieces = isPacked ? unpackedPieces(file) : piecesWithinLimit(file, status.size);
    return { text: text.replace(/\r\n?/g, '\n'), pieces: decoded(pieces, file) };
  } catch {
    return undefined;
  }
}

function* storedPieces(file: string, from: number): Generator<Buffer> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let position = from; ; ) {
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      const count = readSync(descriptor, piece, 0, PIECE_BYTES, position);
      if (count === 0) return;
      yield piece.subarray(0, count);
      position += count;
    }
  } catch (error) {
    throw readError(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function* piecesWithinLimit(file: string, size: number): Generator<Buffer> {
  if (size > MAX_STREAM_BYTES) throw sizeError(file, MAX_STREAM_BYTES);
  yield* storedPieces(file, 0);
}

/** Node cannot decompress piece by piece without waiting, so the bytes are held whole, outside the heap. */
function* unpackedPieces(file: string): Generator<Buffer> {
  const bytes = readBytes(file, MAX_STREAM_BYTES);
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) yield bytes.subarray(start, start + PIECE_BYTES);
}

function* decoded(pieces: Iterable<Buffer>, file: string): Generator<string> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let offset = 0;
  const decode = (piece?: Buffer): string => {
    try {
      return decoder.decode(piece, { stream: piece !== undefined });
    } catch {
      throw new InputError(`${file}: not UTF-8 soon after byte ${offset}; save a file this large as UTF-8`);
    }
  };
  for (const piece of pieces) {
    yield decode(piece);
    offset += piece.length;
  }
  yield decode();
}
