/** Objects and linked modules, kept by a hash of all that went into them. A cache that cannot be used is simply not used. */

import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { writeWhole } from '../../files/output/write-whole.js';

const FORMAT = 3;

export interface Compiled {
  bytes: Uint8Array<ArrayBuffer>;
  warnings: string;
}

function folder(): string {
  return process.env.WANET_CACHE_DIR || join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'wanet');
}

export function cacheKey(
  words: readonly string[],
  files: Iterable<[name: string | number, content: Uint8Array]>,
): string {
  const hash = createHash('sha256').update(JSON.stringify([FORMAT, words]));
  for (const [path, content] of files) hash.update(JSON.stringify([path, content.length])).update(content);
  return hash.digest('hex');
}

export async function readCached(key: string): Promise<Compiled | undefined> {
  try {
    const { wasm, warnings, hash } = JSON.parse(await readFile(join(folder(), `${key}.json`), 'utf8'));
    const bytes = new Uint8Array(Buffer.from(wasm, 'base64'));
    return hash === cacheKey([wasm], []) ? { bytes, warnings } : undefined;
  } catch {
    return undefined;
  }
}

export async function writeCached(key: string, { bytes, warnings }: Compiled): Promise<void> {
  try {
    const wasm = Buffer.from(bytes).toString('base64');
    writeWhole(join(folder(), `${key}.json`), JSON.stringify({ wasm, warnings, hash: cacheKey([wasm], []) }));
  } catch {
    // The next run compiles again.
  }
}
