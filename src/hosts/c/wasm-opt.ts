/** Binaryen's `wasm-opt`. wanet carries this one program, compressed, in place of Binaryen's whole package. */

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { writeWhole } from '../../files/output/write-whole.js';

const PACKED = new URL('../../../binaryen/wasm-opt.gz', import.meta.url);

/** Unpacks it into a scratch folder, and returns its path, for Node to run. */
export async function wasmOptIn(folder: string): Promise<string> {
  // In a clone where only tsc has run.
  if (!existsSync(PACKED)) return createRequire(import.meta.url).resolve('binaryen/bin/wasm-opt');
  const path = join(folder, 'wasm-opt.cjs');
  writeWhole(path, gunzipSync(await readFile(PACKED)));
  return path;
}
