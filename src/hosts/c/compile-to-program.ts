import { join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { findProgram } from '../find-program.js';
import type { CSettings } from '../settings.js';
import { runCompiler } from './compilers.js';
import { C_FOLDER, flagsOf, projectOf } from './sources.js';

/** The last two make ARM and x86 compute as WebAssembly does. */
const FLAGS = ['-O2', '-g', '-Wall', '-fsigned-char', '-ffp-contract=off'];

export interface ProgramBuild {
  cc: string;
  out: string;
  /** They come last, so they override. */
  flags?: readonly string[];
}

/** Links C with the glue that speaks the process protocol. Returns the compiler's warnings. */
export async function compileToProgram(file: string, settings: CSettings, build: ProgramBuild): Promise<string> {
  const project = projectOf(file, settings);
  const compiler = findProgram(build.cc);
  if (!compiler) throw new InputError(`cannot find the compiler ${build.cc}`);
  const sources = [...project.sources, join(C_FOLDER, 'wanet_stdio.c')];
  const args = [...FLAGS, ...flagsOf(project), ...sources, ...(build.flags ?? []), '-lm', '-o', resolve(build.out)];
  const { ok, messages } = await runCompiler(compiler, args);
  if (!ok) throw new InputError(`${file} does not compile:\n${messages}`);
  return messages;
}
