import type { LinkCurves, Network } from '../../contracts/agent/agent.js';
import { openAgent } from './open-agent.js';
import type { PreparedAgent } from './prepare-agent.js';
import { LoadedAgent } from './supervised-router.js';

/** Opens an agent on this thread. Close its host when done. */
export async function loadAgent(
  code: PreparedAgent,
  network: Network,
  { options, thresholdDb }: { options: Record<string, unknown>; thresholdDb?: number },
  log: LoadedAgent['log'],
  curves?: LinkCurves,
): Promise<LoadedAgent> {
  const watch = watchOptions(options, thresholdDb === undefined ? {} : { thresholdDb });
  const settings = { network: Object.freeze(network), options: watch.options, ...curves };
  return new LoadedAgent(await openAgent(code), settings, log, watch.unreadOptions);
}

/** A frozen copy of the user's options and of wanet's additions, and those of the user's that no code has read yet. */
export function watchOptions(
  options: Record<string, unknown>,
  additions: Record<string, unknown> = {},
): { options: Readonly<Record<string, unknown>>; unreadOptions: ReadonlySet<string> } {
  const unreadOptions = new Set(Object.keys(options));
  return { options: watched(deepFreeze(structuredClone({ ...options, ...additions })), unreadOptions), unreadOptions };
}

/** Takes each key out of `unread` when it is read, so that a misspelt option can be pointed out. */
function watched(options: Record<string, unknown>, unread: Set<string>): Readonly<Record<string, unknown>> {
  const copy = {};
  for (const [key, value] of Object.entries(options)) {
    const get = (): unknown => {
      unread.delete(key);
      return value;
    };
    Object.defineProperty(copy, key, { get, enumerable: true });
  }
  return Object.freeze(copy);
}

/** The nodes of a thread share the options, so they must not be able to talk through them. */
function deepFreeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
