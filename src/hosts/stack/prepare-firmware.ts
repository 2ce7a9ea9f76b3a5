import { basename, extname, join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { cacheKey, readCached, writeCached } from '../c/cache.js';
import { type CompiledC, compileToWasm } from '../c/compile-to-wasm.js';
import { C_FOLDER, isCSource } from '../c/sources.js';
import { LIBC_FOLDER } from '../c/wasm-flags.js';
import type { CSettings } from '../code/c-settings.js';
import { IS_AN_AGENT } from '../code/host.js';
import type { HostSettings, PrepareOptions } from '../code/settings.js';
import { SECTION, splitSections } from '../wasm/binary.js';
import { markSpins } from '../wasm/mark-spins.js';
import { type MeteredModule, meterModule } from '../wasm/meter-module.js';
import { readWasm, requireRoomFor, tryOut } from '../wasm/prepare-wasm.js';
import { HOOKS, nameOf, STACK_ABI_VERSION, spinTimingOf, wrongStackVersion } from './firmware-abi.js';
import { FIRMWARE_SERVICES, POLLED_SERVICES } from './firmware-services.js';
import { type PreparedWasmStack, STACK_PAGES, sandboxFor } from './wasm-stack.js';

type Bytes = Uint8Array<ArrayBuffer>;

/** What clang calls `main(void)` and `main(int, char **)`. */
const MAIN_EXPORTS = ['main', '__main_argc_argv'];
const CONSTRUCTOR_EXPORTS = ['_initialize', '__wasm_call_ctors'];
const IDLE_EXPORT = 'wanet_stack_idle';
const POLLING = { reads: POLLED_SERVICES, trial: 'wanet_stack_trial' };
const LIBRARY_WAITS = ['wasi_snapshot_preview1.clock_time_get', 'wasi_snapshot_preview1.fd_read'];

/** A sketch is read as the Arduino tools read it: after Arduino.h. */
export function withSketchHeader(file: string, settings: CSettings = {}): CSettings {
  if (extname(file) !== '.ino') return settings;
  return { ...settings, preinclude: [join(C_FOLDER, 'Arduino.h'), ...(settings.preinclude ?? [])] };
}

/** The module as a user's own build would give it. */
export function compileFirmware(file: string, settings: CSettings = {}): Promise<CompiledC> {
  const target = { sources: [join(LIBC_FOLDER, 'no_main.c')], exports: MAIN_EXPORTS };
  return compileToWasm(file, { ...withSketchHeader(file, settings), emulateCasts: false }, target);
}

export async function prepareFirmwareFile(
  file: string,
  settings: HostSettings,
  { nodeCount }: PrepareOptions,
): Promise<PreparedWasmStack> {
  requireRoomFor(nodeCount, file);
  const bytes = isCSource(file) ? (await compileFirmware(file, settings.c)).bytes : readWasm(file);
  return prepareFirmware(bytes, file, settings);
}

/** Checks a module against wanet_stack.h, lets it pause, and meters it. */
export async function prepareFirmware(bytes: Bytes, file: string, settings: HostSettings): Promise<PreparedWasmStack> {
  const { instructionBudget, clockHz = null } = settings;
  const services = Object.keys(FIRMWARE_SERVICES);
  const meter = (module: Bytes): MeteredModule =>
    meterModule(module, { instructionBudget, extraPages: STACK_PAGES, services, header: 'wanet_stack.h' });
  try {
    refuseAgent(bytes);
    const plain = meter(bytes);
    const entries = entriesOf(plain);
    const rewritten = await rewriteFor(bytes, settings);
    const metered = rewritten ? meter(rewritten) : plain;
    // A module that never included the header has no version, and can still run.
    const { version = STACK_ABI_VERSION, dataBytes } = tryOut(sandboxFor(metered), metered, 'wanet_stack_abi_version');
    if (version !== STACK_ABI_VERSION) throw new Error(wrongStackVersion(version));
    return {
      ...metered,
      dataBytes,
      kind: 'wasm',
      name: basename(file),
      entries,
      clockHz,
      ...spinTimingOf(settings),
    };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error)}`);
  }
}

function refuseAgent(bytes: Bytes): void {
  if (!WebAssembly.validate(bytes)) return;
  const exports = WebAssembly.Module.exports(new WebAssembly.Module(bytes));
  if (exports.some(({ name }) => name === 'wanet_choose' || name === 'wanet_route')) throw new Error(IS_AN_AGENT);
}

function entriesOf({ functions }: MeteredModule): PreparedWasmStack['entries'] {
  if (functions.includes('_start'))
    throw new Error('it was linked as a command. Link it with -mexec-model=reactor -Wl,--export-if-defined=main');
  if (functions.includes('asyncify_start_unwind')) throw new Error('build it without Asyncify, which wanet applies');
  const found = (names: string[]): string | undefined => names.find((name) => functions.includes(name));
  const hooks = HOOKS.filter((hook) => functions.includes(nameOf(hook)));
  const main = found(MAIN_EXPORTS);
  if (!main && hooks.length === 0) throw new Error('it exports neither main nor any hook of wanet_stack.h');
  const constructors = found(CONSTRUCTOR_EXPORTS);
  return {
    ...Object.fromEntries(hooks.map((hook) => [hook, nameOf(hook)])),
    ...(main && { main }),
    ...(constructors && { constructors }),
  };
}

/** Undefined for a module that can neither pause nor call through a pointer. */
async function rewriteFor(original: Bytes, { c, clockHz }: HostSettings): Promise<Bytes | undefined> {
  // Under clockHz each pass takes its time, so none is skipped.
  const marked = markSpins(original, { idle: IDLE_EXPORT, polling: clockHz === undefined ? POLLING : undefined });
  const bytes = marked ?? original;
  const pausing = Object.entries(FIRMWARE_SERVICES)
    .filter(([, { isTimed, waits }]) => (clockHz === undefined ? waits : isTimed))
    .filter(([name]) => marked || name !== 'wanet_idle')
    .map(([name]) => `wanet.${name}`);
  const asyncify = WebAssembly.Module.imports(new WebAssembly.Module(bytes))
    .map(({ module, name }) => `${module}.${name}`)
    .filter((name) => LIBRARY_WAITS.includes(name) || pausing.includes(name));
  const emulateCasts = c?.emulateCasts !== false && splitSections(bytes).some(({ id }) => id === SECTION.element);
  if (asyncify.length === 0 && !emulateCasts) return undefined;
  const key = cacheKey(['rewrite', JSON.stringify({ asyncify, emulateCasts })], [bytes].entries());
  const known = await readCached(key);
  if (known) return known.bytes;
  const rewritten = await (await import('../c/rewrite.js')).rewrite(
    bytes,
    { asyncify, emulateCasts },
    c?.timeoutSeconds,
  );
  await writeCached(key, { bytes: rewritten, warnings: '' });
  return rewritten;
}
