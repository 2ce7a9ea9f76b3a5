/** A sweep plans every run from the same files. What was made of a file is kept for as long as the file is the same. */

import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';

const MOST_KEPT = { count: 32, fileBytes: 2 ** 28 };
/** File systems keep time in steps of up to 2 s, so a file this young may change again and keep its times. */
const YOUNG_MILLISECONDS = 3000;

interface Stamp {
  status: string;
  bytes: number;
  isYoung: boolean;
}

interface Kept {
  value: unknown;
  stamp: Stamp;
  /** Of a young file's content. */
  hash: string | undefined;
}

/** The last to be used comes last. */
const kept = new Map<string, Kept>();

/**
 * What `read` gives, or gave before. `purpose` is JSON that holds all else that the value depends on. Callers share the
 * value, so none may change it. A value that `mayKeep` refuses is read afresh each time.
 */
export function readOnce<Value>(
  file: string,
  purpose: unknown,
  read: () => Value,
  mayKeep: (value: Value) => boolean = () => true,
): Value {
  const key = JSON.stringify([file, purpose]);
  const [stamp, earlier] = [stampOf(file), kept.get(key)];
  kept.delete(key);
  if (!stamp) return read();
  const hash = stamp.isYoung || earlier?.hash ? hashOf(file) : undefined;
  const isSame = earlier?.stamp.status === stamp.status && (earlier.hash === undefined || earlier.hash === hash);
  const value = isSame ? (earlier.value as Value) : read();
  if (mayKeep(value)) kept.set(key, { value, stamp, hash: stamp.isYoung ? hash : undefined });
  forgetOldest();
  return value;
}

/** Undefined for a pipe, a file too large to keep, and one that cannot be read: its reader will say why. */
function stampOf(file: string): Stamp | undefined {
  try {
    const status = statSync(file, { bigint: true });
    if (!status.isFile() || status.size > MOST_KEPT.fileBytes) return undefined;
    closeSync(openSync(file, 'r'));
    const { dev, ino, size, mtimeNs, ctimeNs, ctimeMs } = status;
    const isYoung = Date.now() - Number(ctimeMs) < YOUNG_MILLISECONDS;
    return { status: [dev, ino, size, mtimeNs, ctimeNs].join(), bytes: Number(size), isYoung };
  } catch {
    return undefined;
  }
}

function hashOf(file: string): string {
  const [hash, chunk, descriptor] = [createHash('sha256'), Buffer.allocUnsafe(2 ** 16), openSync(file, 'r')];
  try {
    for (let count = readSync(descriptor, chunk); count > 0; count = readSync(descriptor, chunk))
      hash.update(chunk.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}

function forgetOldest(): void {
  let [count, fileBytes] = [0, 0];
  for (const [key, { stamp }] of [...kept].reverse()) {
    fileBytes += stamp.bytes;
    if (++count > MOST_KEPT.count || fileBytes > 2 * MOST_KEPT.fileBytes) kept.delete(key);
  }
}
