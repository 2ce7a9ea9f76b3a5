/** Bad usage or input. The message names the file, the place and the cause; the command exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** A run that started and could not finish. The command exits with 1. */
export class RunError extends Error {
  override name = 'RunError';
}

/** An agent or a stack threw, trapped, hung or failed an assertion, and that ended the run. */
export class CodeError extends RunError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
