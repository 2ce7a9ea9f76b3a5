import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { ABI_VERSION, type Hook, IS_A_STACK, OPTIONAL_HOOKS, wrongVersion } from '../agent-abi/abi.js';
import { requireFile } from '../require-file.js';
import type { HostSettings } from '../settings.js';
import { AGENT_SERVICES } from './imports.js';
import { FUEL_EXPORT } from './meter.js';
import { type MeteredModule, meterModule } from './meter-module.js';
import { PAGE_BYTES } from './node-instance.js';
import { MORE_INSTANCES, Sandbox } from './sandbox.js';
import type { PreparedWasm } from './wasm-host.js';
import { ARGUMENT_PAGES } from './wasm-node.js';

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

/** Checks a module against the ABI, meters it, and adds the pages that wanet passes arguments in. */
export function prepareWasm(original: Uint8Array<ArrayBuffer>, file: string, settings: HostSettings): PreparedWasm {
  try {
    const { instructionBudget, clockHz = null } = settings;
    if (Buffer.from(original).includes('wanet_stack_abi_version')) throw new Error(IS_A_STACK);
    const services = Object.keys(AGENT_SERVICES);
    const metered = meterModule(original, {
      instructionBudget,
      extraPages: ARGUMENT_PAGES,
      services,
      header: 'wanet.h',
    });
    const hooks = hooksOf(metered);
    const { version, dataBytes } = tryOut(new Sandbox(metered, AGENT_SERVICES), metered, 'wanet_abi_version');
    if (version !== ABI_VERSION) throw new Error(wrongVersion(version));
    return { ...metered, kind: 'wasm', name: basename(file), hooks, dataBytes, clockHz };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error)}`);
  }
}

function hooksOf({ functions }: MeteredModule): Hook[] {
  if (!functions.includes('wanet_choose') && !functions.includes('wanet_route')) {
    throw new Error('missing export wanet_choose or wanet_route. In C, include "wanet.h" and define one there');
  }
  if (!functions.includes('wanet_abi_version')) {
    throw new Error(`missing export wanet_abi_version, a function that returns ${ABI_VERSION}`);
  }
  return (['choose', ...OPTIONAL_HOOKS] as const).filter((hook) => functions.includes(`wanet_${hook}`));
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
