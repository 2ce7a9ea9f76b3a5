import { basename, join, parse } from 'node:path';
import { InputError } from '../../errors.js';
import { formatCommand } from '../code/command.js';
import type { HostSettings, PrepareOptions } from '../code/settings.js';
import { prepareProcess } from '../process/prepare-process.js';
import { compileStackProgram } from './compile-program.js';
import { debuggingFolder } from './debugger.js';
import { spinTimingOf } from './firmware-abi.js';
import type { PreparedProcessStack } from './process-stack.js';

export function prepareProgram(command: string, settings: HostSettings, options: PrepareOptions): PreparedProcessStack {
  const { isDebugged = false } = options;
  return { ...prepareProcess(command, settings, options, 'stack'), ...spinTimingOf(settings), isDebugged };
}

/** gdb cannot step through WebAssembly, so the node that it stops runs the same source as a native program. */
export async function prepareForGdb(
  file: string,
  settings: HostSettings,
  options: PrepareOptions,
): Promise<PreparedProcessStack> {
  if (!options.allowExec) {
    throw new InputError(
      `${file}: to debug a node, wanet builds it with cc and starts it as a program. Add --allow-exec`,
    );
  }
  const out = join(debuggingFolder(), parse(file).name);
  await compileStackProgram(file, settings.c, { cc: 'cc', out, flags: ['-O0'] });
  return { ...prepareProgram(formatCommand([out]), settings, options), name: basename(file) };
}
