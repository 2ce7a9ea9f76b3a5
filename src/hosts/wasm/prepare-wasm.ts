import { readFileSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../errors.js';
import { requireFile } from '../code/require-file.js';
import { FUEL_EXPORT } from './meter.js';
import type { MeteredModule } from './meter-module.js';
import { PAGE_BYTES } from './node-instance.js';
import { MORE_INSTANCES } from './sandbox.js';

const MAX_FILE_BYTES = 16 * 2 ** 20;

/** Each instance reserves 10 GB of the 128 TB that a process can address, unless Node checks bounds by itself. */
const MAX_GUARDED_INSTANCES = 12_000;

export function requireRoomFor(nodeCount: number, file: string): void {
  const flags = `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`;
  if (nodeCount <= MAX_GUARDED_INSTANCES || flags.includes('--disable-wasm-trap-handler')) return;
  throw new InputError(
    `${file}: ${nodeCount} nodes would run WebAssembly, and a process has room for ${MAX_GUARDED_INSTANCES}. ${MORE_INSTANCES}`,
  );
}

export function readWasm(file: string): Uint8Array<ArrayBuffer> {
  requireFile(file);
  if (statSync(file).size > MAX_FILE_BYTES) throw new InputError(`${file}: a .wasm agent may have 16 MiB at most`);
  return new Uint8Array(readFileSync(file));
}

/** Asks one instance for its ABI version. Its data's size is known where the linker has exported the bounds. */
export function tryOut(
  sandbox: { instantiate(): WebAssembly.Instance },
  { pages }: MeteredModule,
  versionExport: string,
): { version: unknown; dataBytes: number } {
  let exports: WebAssembly.Exports;
  let version: unknown;
  try {
    exports = sandbox.instantiate().exports;
    (exports[FUEL_EXPORT] as WebAssembly.Global).value = 1000;
    version = (exports[versionExport] as (() => unknown) | undefined)?.();
  } catch (error) {
    throw new Error(`it trapped or passed its instruction budget as it was loaded: ${messageOf(error)}`);
  }
  const { __global_base: start, __data_end: end } = exports as Record<string, WebAssembly.Global | undefined>;
  return { version, dataBytes: start && end ? end.value - start.value : pages * PAGE_BYTES };
}
