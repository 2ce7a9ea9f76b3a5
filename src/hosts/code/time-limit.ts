import { type Context, createContext, Script } from 'node:vm';

export const DEFAULT_TIMEOUT_SECONDS = 5;

const callWork = new Script('work()');
let scope: Context | undefined;

/** Runs `work`, and says whether it ended by itself. Otherwise it was cut off wherever it stood, with no `finally`. */
export function finishesWithin(seconds: number, work: () => void): boolean {
  scope ??= createContext();
  scope.work = work;
  try {
    callWork.runInContext(scope, { timeout: Math.ceil(seconds * 1000), displayErrors: false });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  } finally {
    scope.work = undefined;
  }
}
