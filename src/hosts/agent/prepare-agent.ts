import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import { isCSource } from '../c/sources.js';
import { admitCode, type CodePermissions } from '../code/admit-code.js';
import { isCommand } from '../code/command.js';
import { type AgentReference, type HostSettings, isPath, type PrepareOptions } from '../code/settings.js';
import type { PreparedModule } from '../module/module-host.js';
import type { PreparedProcess } from '../process/prepare-process.js';
import { BUILT_IN_AGENTS } from './built-in-agents.js';
import type { PreparedWasm } from './wasm-agent.js';

/**
 * An agent's code, read, compiled and checked. It is plain data that msgpack can carry, and needs no file but a
 * process agent's program.
 */
export type PreparedAgent = { kind: 'built-in'; name: string } | PreparedModule | PreparedWasm | PreparedProcess;

export const MODULE_EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'];

/** Runs once per agent and run, on the main thread. Each host loads only when it is needed. */
export async function prepareAgent(
  reference: AgentReference,
  settings: HostSettings,
  options: PrepareOptions,
): Promise<PreparedAgent> {
  if (BUILT_IN_AGENTS.has(reference)) return { kind: 'built-in', name: reference };
  if (isCommand(reference)) {
    admitCode(reference, 'other', options);
    return (await import('../process/prepare-process.js')).prepareProcess(reference, settings, options);
  }
  const extension = extname(reference);
  if (MODULE_EXTENSIONS.includes(extension)) {
    return (await import('../module/module-host.js')).prepareModule(reference, settings, options);
  }
  if (isCSource(reference) || extension === '.wasm') {
    admitCode(reference, 'other', options);
    const { readWasm, requireRoomFor } = await import('../wasm/prepare-wasm.js');
    const { prepareWasm } = await import('./wasm-agent.js');
    requireRoomFor(options.nodeCount, reference);
    if (extension === '.wasm') return prepareWasm(readWasm(reference), reference, settings);
    const { compileToWasm } = await import('../c/compile-to-wasm.js');
    return prepareWasm((await compileToWasm(reference, settings.c)).bytes, reference, settings);
  }
  if (isPath(reference)) {
    throw new InputError(
      `${reference}: an agent's file ends in .ts, .js, .c, .cpp or .wasm. To run a program, write exec: before its path`,
    );
  }
  throw new InputError(`unknown agent "${reference}". ${suggest(reference, [...BUILT_IN_AGENTS.keys()])}`);
}

/** For an agent that another thread will prepare, where no callback can follow it. */
export function admitAgent(reference: AgentReference, permissions: CodePermissions): void {
  const isModule = !isCommand(reference) && MODULE_EXTENSIONS.includes(extname(reference));
  if (isCommand(reference) || isPath(reference)) admitCode(reference, isModule ? 'module' : 'other', permissions);
}
