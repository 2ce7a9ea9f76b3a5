import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { CSettings } from '../settings.js';
import { type Compiled, cacheKey, readCached, writeCached } from './cache.js';
import type { Compiler } from './compiler.js';
import { findCompilers } from './compilers.js';
import { C_FOLDER, type CProject, flagsOf, projectOf, readProject } from './sources.js';

const LIBC_FOLDER = join(C_FOLDER, 'libc');

/** Old and new versions of clang have different defaults; these make them accept the same C and mean the same by it. */
const FLAGS = [
  ...['--target=wasm32-unknown-unknown', '-mcpu=mvp', '-std=gnu17', '-ffp-contract=off', '-fno-finite-loops'],
  ...['-ffreestanding', '-nostdlib', '-nostdlibinc', '-fno-color-diagnostics', '-Wall'],
  ...['implicit-function-declaration', 'implicit-int', 'int-conversion', 'return-type'].map(
    (name) => `-Werror=${name}`,
  ),
  '-Wno-error=incompatible-pointer-types',
  // A plain -O2 would also run any wasm-opt on PATH, which changes the instruction counts and drops the names.
  ...['-Xclang', '-O2'],
  // With the stack first, an overflow traps instead of overwriting the statics.
  '-Wl,--no-entry,--stack-first,-z,stack-size=49152,--fatal-warnings',
  '-Wl,--export=__wasm_call_ctors,--export=__global_base,--export=__data_end',
];

export interface CompiledC extends Compiled {
  compiler: string;
  cached: boolean;
}

/** Compiles with the first compiler that can build WebAssembly, unless it has already built the same files. */
export async function compileToWasm(file: string, settings?: CSettings): Promise<CompiledC> {
  const project = withLibc(projectOf(file, settings));
  const args = argsOf(project);
  const { contents, complete } = readProject(project);
  const unusable: string[] = [];
  for (const compiler of findCompilers()) {
    const key = cacheKey([compiler.stamp, ...args], contents);
    const cached = complete ? await readCached(key) : undefined;
    if (cached) return { ...cached, compiler: compiler.name, cached: true };
    const { bytes, messages } = await compiler.run(args, contents);
    if (bytes) {
      if (complete) await writeCached(key, { bytes, warnings: messages });
      return { bytes, warnings: messages, compiler: compiler.name, cached: false };
    }
    const defect = await defectOf(compiler);
    if (defect === undefined) throw new InputError(`${file} does not compile:\n${messages}`);
    unusable.push(`\n${compiler.name} cannot build WebAssembly: ${defect.split('\n')[0]}`);
  }
  throw new InputError(
    `${file}: no C compiler for WebAssembly. Install clang and lld, or run "npm install @yowasp/clang" where wanet is installed.${unusable.join('')}`,
  );
}

function withLibc({ sources, include, defines }: CProject): CProject {
  return { sources: [...sources, join(LIBC_FOLDER, 'libc.c')], include: [...include, LIBC_FOLDER], defines };
}

function argsOf(project: CProject): string[] {
  return [...FLAGS, ...flagsOf(project), ...project.sources];
}

/** What the compiler says if it cannot even build the library: Apple's clang has no wasm32, and others lack lld. */
async function defectOf(compiler: Compiler): Promise<string | undefined> {
  const project = withLibc({ sources: [], include: [], defines: [] });
  const { bytes, messages } = await compiler.run(argsOf(project), readProject(project).contents);
  return bytes ? undefined : messages;
}
