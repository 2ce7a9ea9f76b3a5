/** All that WebAssembly agents may import. None of it reaches a file, a clock or the network. */

import type { AgentContext } from '../../routing/contract.js';
import { optionWord, randomWord } from '../firmware/services.js';
import { C_MATH } from './c-math.js';

/** What a call to an import costs, in instructions. */
export const IMPORT_INSTRUCTIONS = 100;

/** The node whose code is running. */
export interface Caller {
  readonly context: AgentContext;
  textAt(pointer: number): string;
}

type Import = (caller: Caller, ...args: number[]) => unknown;

const SERVICES: Record<string, Import> = {
  wanet_random: ({ context }) => randomWord(context),
  wanet_option: (caller, name, scale, fallback) => optionWord(caller.context, caller.textAt(name), scale, fallback),
  wanet_log: (caller, text) => caller.context.log(caller.textAt(text)),
  wanet_log_value: (caller, label, value) => caller.context.log(`${caller.textAt(label)} ${value}`),
  wanet_assert_failed(caller, condition, file, line) {
    throw new Error(`assertion failed: ${caller.textAt(condition)} (${caller.textAt(file)}:${line})`);
  },
};

const MODULES: Record<string, Record<string, Import>> = {
  wanet: SERVICES,
  wanet_math: mapValues(C_MATH, (compute) => (_caller, x, y) => compute(x, y)),
};

export function isAllowedImport({ module, name, kind }: WebAssembly.ModuleImportDescriptor): boolean {
  return kind === 'function' && Object.hasOwn(MODULES, module) && Object.hasOwn(MODULES[module], name);
}

/** `payingCaller` charges the running node for the call, and returns it. */
export function importsFor(payingCaller: () => Caller): WebAssembly.Imports {
  return mapValues(MODULES, (imports) =>
    mapValues(imports, (serve) => (a: number, b: number, c: number) => serve(payingCaller(), a, b, c)),
  );
}

function mapValues<From, To>(record: Record<string, From>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
