import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { InputError } from '../../errors.js';
import { writeWhole } from '../../files/output/write-whole.js';
import { type CSettings, linkArgsOf } from '../code/c-settings.js';
import { findProgram } from '../code/find-program.js';
import { runCompiler } from './compilers.js';
import { inScratchFolder } from './scratch-folder.js';
import { argsOf, C_FOLDER, isCpp, projectOf } from './sources.js';

/** The last two make ARM and x86 compute as WebAssembly does. */
const FLAGS = ['-O2', '-g', '-Wall', '-fsigned-char', '-ffp-contract=off'];

/** What only the linker takes: a flag of its own, or a further input. */
const LINKER_FLAG = /^-(l|L|Wl,)|^[^-].*\.(a|o|so|c)$/;

/** Compilers for a chip with no operating system. */
const BARE_METAL = /-(none-eabi|elf)-|^avr-/;

export interface ProgramBuild {
  cc: string;
  out: string;
  /** They come last, so they override. */
  flags?: readonly string[];
  /** The sources that speak the process protocol. Left out: an agent's. */
  glue?: readonly string[];
}

/** Links C with the glue that speaks the process protocol. Returns the compiler's warnings. */
export async function compileToProgram(file: string, settings: CSettings, build: ProgramBuild): Promise<string> {
  const project = projectOf(file, settings);
  if (BARE_METAL.test(basename(build.cc)) && !build.flags?.length) {
    throw new InputError(
      `${build.cc} builds for a bare chip, and wanet runs Linux programs. For 32-bit ARM, use --cc arm-linux-gnueabihf-gcc --cc-flag=-static`,
    );
  }
  const compiler = findProgram(build.cc);
  if (!compiler) throw new InputError(`cannot find the compiler ${build.cc}`);
  const { glue = [join(C_FOLDER, 'wanet_stdio.c')], flags = [] } = build;
  const sources = [...project.sources, ...glue];
  const warnings: string[] = [];
  const run = async (args: readonly string[], failure: string): Promise<void> => {
    const { ok, messages } = await runCompiler(compiler, args, settings.timeoutSeconds);
    if (!ok) throw new InputError(`${failure}:\n${messages}`);
    if (messages) warnings.push(messages);
  };
  await inScratchFolder(async (folder) => {
    const objects = sources.map((_, index) => join(folder, `${index}.o`));
    const compileFlags = flags.filter((flag) => !LINKER_FLAG.test(flag));
    for (const [index, source] of sources.entries()) {
      await run(
        [...FLAGS, ...argsOf(project, source), ...compileFlags, '-o', objects[index]],
        `${source} does not compile`,
      );
    }
    const libraries = [...(sources.some(isCpp) ? ['-lstdc++'] : []), '-lm'];
    // A linker that fails deletes the older program.
    const program = join(folder, 'program');
    await run([...objects, ...linkArgsOf(settings), ...flags, ...libraries, '-o', program], `${file} does not link`);
    writeWhole(build.out, await readFile(program), { isProgram: true });
  });
  return warnings.join('\n');
}
