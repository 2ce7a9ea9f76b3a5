import { InputError } from '../../errors.js';

/** A scenario may be somebody else's, so the user decides which of the code that it names may run. */
export interface CodePermissions {
  /** Lets the scenario start programs. */
  allowExec?: boolean;
  /** Refuses all code that is not built in: modules, C, WebAssembly and programs. */
  noCode?: boolean;
  /** Gets each TypeScript or JavaScript file before it runs with the user's rights, once or more. */
  onCode?(file: string): void;
}

/**
 * The gate for all code that is not built in, passed before any of it is read. `bundleModule` calls it for modules;
 * whatever prepares another kind calls it first.
 */
export function admitCode(reference: string, kind: 'module' | 'other', { noCode, onCode }: CodePermissions): void {
  if (noCode) throw new InputError(`${reference} is code, and --no-code allows only what is built in`);
  if (kind === 'module') onCode?.(reference);
}
