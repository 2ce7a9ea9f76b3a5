/** What clang is told, so that its old and new versions accept the same code and mean the same by it. */

import { join } from 'node:path';
import { type CSettings, linkArgsOf } from '../code/c-settings.js';
import { FLUSH_EXPORT } from '../wasm/node-instance.js';
import type { Compiler } from './compiler.js';
import { C_FOLDER, isCpp } from './sources.js';

export const LIBC_FOLDER = join(C_FOLDER, 'libc');

const STACK_BYTES = 49152;

/** The sanitizer's shadow lies below the stack: a byte for every 8 of 16 MiB, and of the host's pages. */
export const SHADOW_BYTES = 0x210000;
/** Unoptimised frames, with a margin around each variable, are that much larger. */
const SANITIZED_STACK_FACTOR = 8;

const COMMON = ['-mcpu=mvp', '-ffp-contract=off', '-fno-finite-loops', '-fno-color-diagnostics', '-Wall'];
const C_ERRORS = ['implicit-function-declaration', 'implicit-int', 'int-conversion', 'return-type'];
const C = ['-std=gnu17', ...C_ERRORS.map((name) => `-Werror=${name}`), '-Wno-error=incompatible-pointer-types'];
const CPP = ['-std=gnu++17', '-fno-exceptions', '-fno-threadsafe-statics', '-fno-c++-static-destructors'];

/** With no directory of compilation, DWARF names every file in full. */
export const LINES = ['-gline-tables-only', '-gdwarf-4', '-fdebug-compilation-dir=.'];

const UNDEFINED_BEHAVIOUR =
  'array-bounds,bool,builtin,float-cast-overflow,integer-divide-by-zero,null,return,shift,signed-integer-overflow,unreachable,vla-bound';

/** agents/c/libc/sanitizer.c is the runtime. The driver knows of none for this target, so ASan is asked for behind its back. */
export const SANITIZE = [
  ...[`-fsanitize=${UNDEFINED_BEHAVIOUR}`, '-fsanitize-minimal-runtime', '-fno-sanitize-recover=all'],
  ...['-Xclang', '-fsanitize=address', '-Xclang', '-fsanitize-address-use-after-return=never'],
  ...['-mllvm', '-asan-mapping-offset=0', '-mllvm', '-asan-instrumentation-with-call-threshold=0'],
];
const WRAPPED = ['vsnprintf', 'malloc', 'calloc', 'realloc', 'free', 'aligned_alloc', 'posix_memalign'];

export function compileFlags({ target, hasLibrary }: Compiler, source: string, isOptimised: boolean): string[] {
  return [
    ...[`--target=${target}`, ...COMMON, ...(isCpp(source) ? CPP : C), isOptimised ? '-O2' : '-O0'],
    ...(hasLibrary ? ['-fno-builtin', '-D_WASI_EMULATED_PROCESS_CLOCKS'] : ['-ffreestanding', '-nostdlibinc']),
  ];
}

export function libraryFolders({ hasLibrary }: Compiler): string[] {
  return hasLibrary ? [LIBC_FOLDER] : [LIBC_FOLDER, join(LIBC_FOLDER, 'bare')];
}

export function linkFlags(
  compiler: Compiler,
  settings: CSettings,
  hasCpp: boolean,
  exports: readonly string[],
): string[] {
  const own = linkArgsOf(settings);
  const stackBytes = Number(/.*stack-size=(\d+)/.exec(own.join())?.[1] ?? STACK_BYTES);
  const lowBytes = settings.sanitize ? SHADOW_BYTES + SANITIZED_STACK_FACTOR * stackBytes : stackBytes;
  return [
    ...[`--target=${compiler.target}`, '-fno-color-diagnostics', compiler.hasLibrary ? '-nostartfiles' : '-nostdlib'],
    '-Wl,--no-entry,--fatal-warnings,--export=__wasm_call_ctors,--export=__global_base,--export=__data_end',
    ...[...exports, FLUSH_EXPORT].map((name) => `-Wl,--export-if-defined=${name}`),
    ...(settings.sanitize ? WRAPPED.map((name) => `-Wl,--wrap=${name}`) : []),
    ...(hasCpp ? ['-lc++', '-lc++abi'] : []),
    ...own.filter((flag) => flag !== '-Wl,-lm'),
    // With the stack first, an overflow traps instead of overwriting the statics.
    `-Wl,--stack-first,-z,stack-size=${lowBytes}`,
  ];
}
