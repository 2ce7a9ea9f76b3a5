import { join } from 'node:path';
import { compileToProgram, type ProgramBuild } from '../c/compile-to-program.js';
import { C_FOLDER } from '../c/sources.js';
import type { CSettings } from '../code/c-settings.js';
import { withSketchHeader } from './prepare-firmware.js';

/** The glue runs before main. On ARM a call stack needs the tables. */
const FLAGS = ['-Wl,--wrap=main', '-funwind-tables'];

/** Links firmware with the glue that speaks the stacks' process protocol. Returns the compiler's warnings. */
export function compileStackProgram(
  file: string,
  settings: CSettings | undefined,
  build: ProgramBuild,
): Promise<string> {
  const glue = [join(C_FOLDER, 'wanet_stack_stdio.c')];
  const flags = [...FLAGS, ...(build.flags ?? [])];
  return compileToProgram(file, withSketchHeader(file, settings), { ...build, glue, flags });
}
