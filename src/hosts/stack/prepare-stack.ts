import { extname } from 'node:path';
import type { Stack, StackSetting } from '../../contracts/stack/stack.js';
import { InputError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import { MODULE_EXTENSIONS } from '../agent/prepare-agent.js';
import { isCSource } from '../c/sources.js';
import { admitCode } from '../code/admit-code.js';
import { isCommand } from '../code/command.js';
import { type HostSettings, isPath, type PrepareOptions } from '../code/settings.js';
import type { PreparedModule } from '../module/module-host.js';
import { BUILT_IN_STACKS } from './built-in-stacks.js';
import type { PreparedProcessStack } from './process-stack.js';
import type { StackHost } from './stack-host.js';
import type { PreparedWasmStack } from './wasm-stack.js';

/** A stack's code, read, compiled and checked. It is plain data that msgpack can carry. */
export type PreparedStack = (
  | { kind: 'built-in'; name: string }
  | PreparedModule
  | PreparedWasmStack
  | PreparedProcessStack
) & {
  /** It runs inside Node, whose inspector is to stop it. */
  isInspected?: boolean;
};

/** Runs once per stack and run, on the main thread. Each host loads only when it is needed. */
export async function prepareStack(
  reference: string,
  settings: HostSettings,
  options: PrepareOptions,
  setting?: StackSetting,
): Promise<PreparedStack> {
  if (isCommand(reference) || isCSource(reference) || extname(reference) === '.wasm')
    admitCode(reference, 'other', options);
  if (isCommand(reference)) return (await import('./prepare-program.js')).prepareProgram(reference, settings, options);
  if (options.isDebugged) {
    if (isCSource(reference)) return (await import('./prepare-program.js')).prepareForGdb(reference, settings, options);
    const code = await prepareStack(reference, settings, { ...options, isDebugged: false }, setting);
    return { ...code, isInspected: true };
  }
  if (isCSource(reference) || extname(reference) === '.wasm')
    return (await import('./prepare-firmware.js')).prepareFirmwareFile(reference, settings, options);
  const check = (stack: Stack): void => {
    const complaint = setting && stack.check?.(setting);
    if (complaint) throw new InputError(`the stack "${stack.name}" cannot run: ${complaint}`);
  };
  const builtIn = BUILT_IN_STACKS.get(reference);
  if (builtIn) {
    check(builtIn);
    return { kind: 'built-in', name: reference };
  }
  if (MODULE_EXTENSIONS.includes(extname(reference)))
    return (await import('../module/module-host.js')).prepareModule(reference, settings, options, check);
  if (isPath(reference))
    throw new InputError(
      `${reference}: a stack's file ends in .ts, .js, .c, .cpp, .ino or .wasm. To run a program, write exec: before its path`,
    );
  throw new InputError(`unknown stack "${reference}". ${suggest(reference, [...BUILT_IN_STACKS.keys()])}`);
}

/** Runs once per stack on each thread that holds nodes. The caller closes the host. */
export async function openStack(prepared: PreparedStack): Promise<StackHost> {
  if (prepared.isInspected)
    return (await import('./debugger.js')).underInspector(await openStack({ ...prepared, isInspected: false }));
  switch (prepared.kind) {
    case 'built-in':
      return BUILT_IN_STACKS.get(prepared.name) as StackHost;
    case 'module':
      return (await import('./module-stack.js')).openModuleStack(prepared);
    case 'wasm':
      return (await import('./wasm-stack.js')).openWasmStack(prepared);
    case 'process':
      return (await import('./process-stack.js')).openProcessStack(prepared);
  }
}
