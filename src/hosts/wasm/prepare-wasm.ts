import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { ABI_VERSION, type Hook, OPTIONAL_HOOKS, wrongVersion } from '../firmware/abi.js';
import { requireFile } from '../require-file.js';
import type { HostSettings } from '../settings.js';
import { joinSections, SECTION, splitSections, unsigned, vector } from './binary.js';
import { importsFor, isAllowedImport } from './imports.js';
import { FUEL_EXPORT, meter } from './meter.js';
import { type Code, readCode } from './read-code.js';
import { MORE_INSTANCES, type PreparedWasm } from './wasm-host.js';
import { ARGUMENT_PAGES, PAGE_BYTES } from './wasm-node.js';

const MAX_FILE_BYTES = 16 * 2 ** 20;
const MAX_PAGES = 256;
const MEMORY_GROW = 0x40;
const HAS_MAXIMUM = 1;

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
    const hooks = hooksOf(compile(original));
    const code = readCode(original);
    const memory = memoryOf(code);
    const sections = meter(splitSections(original), code.bodies, settings.instructionBudget).map((section) =>
      section.id === SECTION.memory ? { ...section, content: memory.section } : section,
    );
    const bytes = joinSections(original, sections);
    const { instructionBudget, clockHz = null } = settings;
    const dataBytes = tryOut(bytes) ?? memory.pages * PAGE_BYTES;
    return {
      kind: 'wasm',
      name: basename(file),
      bytes,
      hooks,
      pages: memory.pages,
      dataBytes,
      instructionBudget,
      clockHz,
    };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error)}`);
  }
}

function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (error) {
    throw new Error(`not valid WebAssembly: ${messageOf(error).replace('WebAssembly.Module(): ', '')}`);
  }
}

function hooksOf(module: WebAssembly.Module): Hook[] {
  const forbidden = WebAssembly.Module.imports(module).filter((entry) => !isAllowedImport(entry));
  if (forbidden.length > 0) {
    const names = forbidden.slice(0, 5).map((entry) => `${entry.module}.${entry.name}`);
    throw new Error(
      `forbidden import ${names.join(', ')}. An agent may import only what wanet.h declares: build for wasm32-unknown-unknown`,
    );
  }
  const exports = WebAssembly.Module.exports(module);
  const functions = exports.filter(({ kind }) => kind === 'function').map(({ name }) => name);
  if (!functions.includes('wanet_choose') && !functions.includes('wanet_route')) {
    throw new Error('missing export wanet_choose or wanet_route. In C, include "wanet.h" and define one there');
  }
  if (!functions.includes('wanet_abi_version')) {
    throw new Error(`missing export wanet_abi_version, a function that returns ${ABI_VERSION}`);
  }
  if (!exports.some(({ name, kind }) => name === 'memory' && kind === 'memory'))
    throw new Error('missing export memory');
  return (['choose', ...OPTIONAL_HOOKS] as const).filter((hook) => functions.includes(`wanet_${hook}`));
}

function memoryOf({ memories, bodies }: Code): { pages: number; section: Uint8Array } {
  const [{ limits, shared }] = memories;
  if (memories.length > 1 || shared) throw new Error('an agent has one memory, and it is not shared');
  const pages = limits.initial;
  if (pages > MAX_PAGES) throw new Error(`it needs ${Math.ceil(pages / 16)} MiB of memory, and a node may have 16`);
  // Memories that cannot grow share their mappings, of which Linux gives a process 65,530.
  const grows = bodies.some(({ instructions }) => instructions.some(({ opcode }) => opcode === MEMORY_GROW));
  const mostPages = grows ? Math.min(limits.maximum ?? MAX_PAGES, MAX_PAGES) : pages;
  const entry = [HAS_MAXIMUM, ...unsigned(pages + ARGUMENT_PAGES), ...unsigned(mostPages + ARGUMENT_PAGES)];
  return { pages, section: vector([Uint8Array.from(entry)]) };
}

/** Asks one instance for its ABI version. Returns the size of its data, where the linker has exported the bounds. */
function tryOut(bytes: Uint8Array<ArrayBuffer>): number | undefined {
  const imports = importsFor(() => {
    throw new Error('it calls wanet before it has started');
  });
  let exports: WebAssembly.Exports;
  let version: unknown;
  try {
    exports = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
    (exports[FUEL_EXPORT] as WebAssembly.Global).value = 1000;
    version = (exports.wanet_abi_version as () => unknown)();
  } catch (error) {
    throw new Error(`it trapped or passed its instruction budget as it was loaded: ${messageOf(error)}`);
  }
  if (version !== ABI_VERSION) throw new Error(wrongVersion(version));
  const { __global_base: start, __data_end: end } = exports as Record<string, WebAssembly.Global | undefined>;
  return start && end ? end.value - start.value : undefined;
}
