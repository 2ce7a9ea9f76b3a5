import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import { suggest } from '../../input/suggest.js';
import type { Stack, StackSetting } from '../../routing/stack.js';
import type { PreparedModule } from '../module/module-host.js';
import { MODULE_EXTENSIONS } from '../prepare-agent.js';
import { type HostSettings, isPath, type PrepareOptions } from '../settings.js';
import { BUILT_IN_STACKS } from './built-in-stacks.js';
import type { StackHost } from './stack-host.js';

/** A stack's code, read, compiled and checked. It is plain data that msgpack can carry. */
export type PreparedStack = { kind: 'built-in'; name: string } | PreparedModule;

/** Runs once per stack and run, on the main thread. Each host loads only when it is needed. */
export async function prepareStack(
  reference: string,
  settings: HostSettings,
  options: PrepareOptions,
  setting?: StackSetting,
): Promise<PreparedStack> {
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
  if (isPath(reference)) throw new InputError(`${reference}: a stack's file ends in .ts or .js`);
  throw new InputError(`unknown stack "${reference}". ${suggest(reference, [...BUILT_IN_STACKS.keys()])}`);
}

/** Runs once per stack on each thread that holds nodes. The caller closes the host. */
export async function openStack(prepared: PreparedStack): Promise<StackHost> {
  switch (prepared.kind) {
    case 'built-in':
      return BUILT_IN_STACKS.get(prepared.name) as StackHost;
    case 'module':
      return (await import('./module-stack.js')).openModuleStack(prepared);
  }
}
