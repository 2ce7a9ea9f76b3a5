import { basename, isAbsolute } from 'node:path';
import { InputError } from '../../errors.js';
import { parseCommand } from '../code/command.js';
import { findProgram } from '../code/find-program.js';
import { isFile } from '../code/require-file.js';
import type { HostSettings, PrepareOptions } from '../code/settings.js';

export interface PreparedProcess {
  kind: 'process';
  name: string;
  command: string[];
  perNode: boolean;
  timeoutSeconds: number;
}

const MAX_PROCESSES = 1000;

export function prepareProcess(
  reference: string,
  settings: HostSettings,
  options: PrepareOptions,
  kind: 'agent' | 'stack' = 'agent',
): PreparedProcess {
  const command = parseCommand(reference);
  const [program] = command;
  if (!options.allowExec) {
    throw new InputError(`${kind} "${reference}" would start a program. If you trust it, add --allow-exec`);
  }
  if (!findProgram(program)) {
    let cause = 'was not found';
    if (isFile(program))
      cause = program === basename(program) ? `is not on PATH: write ./${program}` : 'is not executable';
    throw new InputError(`${kind} "${reference}": the program ${program} ${cause}`);
  }
  const perNode = kind === 'stack' || settings.processPerNode;
  if (perNode && options.nodeCount > MAX_PROCESSES) {
    throw new InputError(
      `${kind === 'stack' ? 'a stack is one process a node, so it' : 'routing.processPerNode'} would start ${options.nodeCount} processes, and the limit is ${MAX_PROCESSES}`,
    );
  }
  const name = command.map((word) => (isAbsolute(word) ? basename(word) : word)).join(' ');
  return {
    kind: 'process',
    name,
    command,
    perNode,
    timeoutSeconds: settings.agentTimeoutSeconds,
  };
}
