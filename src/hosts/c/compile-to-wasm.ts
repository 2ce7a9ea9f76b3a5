import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { CSettings } from '../code/c-settings.js';
import { type BuiltModule, buildModule, CompileError } from './build-module.js';
import type { Compiler } from './compiler.js';
import { findCompilers } from './compilers.js';
import { isCpp, projectOf } from './sources.js';
import { LIBC_FOLDER } from './wasm-flags.js';

const INSTALL =
  'Install clang, lld and a WASI sysroot (on Debian: wasi-libc libclang-rt-dev-wasm32 libc++-dev-wasm32), or run "npm install @yowasp/clang" where wanet is installed.';

/** What an ABI adds to the user's project. */
interface WasmTarget {
  sources?: readonly string[];
  /** Symbols to export, where they are defined. */
  exports?: readonly string[];
}

export interface CompiledC extends BuiltModule {
  compiler: string;
}

/** Compiles with the first compiler that has what the project needs. */
export async function compileToWasm(
  file: string,
  settings: CSettings = {},
  { sources = [], exports = [] }: WasmTarget = {},
): Promise<CompiledC> {
  const project = projectOf(file, settings);
  project.sources.push(...sources);
  const hasCpp = project.sources.some(isCpp);
  const defects = new Map<string, string>();
  let withoutLibrary: string | undefined;
  for (const compiler of findCompilers()) {
    if (!compiler.hasLibrary && (hasCpp || settings.sanitize)) continue;
    try {
      return { ...(await buildModule(compiler, { project, settings, exports })), compiler: compiler.name };
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const defect = await defectOf(compiler, hasCpp, settings.sanitize);
      const failure = `${error.source ? `${error.source} does not compile` : `${file} does not link`}:\n${error.message}`;
      if (defect !== undefined) defects.set(compiler.name, defect.split('\n')[0]);
      else if (compiler.hasLibrary) throw new InputError(failure);
      else withoutLibrary = `${failure}\n${compiler.name} has only a small C library here. For a whole one:`;
    }
  }
  if (withoutLibrary) throw new InputError(`${withoutLibrary}\n${INSTALL}`);
  const reasons = [...defects].map(([name, defect]) => `\n${name} cannot build it: ${defect}`).join('');
  throw new InputError(`${file}: no ${hasCpp ? 'C++' : 'C'} compiler for WebAssembly. ${INSTALL}${reasons}`);
}

/** What the compiler says if it cannot even build the library: Apple's clang has no wasm32, and others lack lld or a sysroot. */
async function defectOf(compiler: Compiler, hasCpp: boolean, sanitize?: boolean): Promise<string | undefined> {
  const sources = hasCpp ? [join(LIBC_FOLDER, 'probe.cpp')] : [];
  const project = { sources, include: [], preinclude: [], defines: [], flags: [] };
  try {
    await buildModule(compiler, { project, settings: { sanitize }, exports: [] });
    return undefined;
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}
