import type { Network } from '../routing/contract.js';
import { openAgent } from './open-agent.js';
import type { PreparedAgent } from './prepare-agent.js';
import { LoadedAgent } from './supervised-router.js';

/** Opens an agent on this thread. Close its host when done. */
export async function loadAgent(
  code: PreparedAgent,
  network: Network,
  { options, thresholdDb }: { options: Record<string, unknown>; thresholdDb?: number },
  log: LoadedAgent['log'],
): Promise<LoadedAgent> {
  const allOptions = deepFreeze(structuredClone(thresholdDb === undefined ? options : { ...options, thresholdDb }));
  const unreadOptions = new Set(Object.keys(options));
  const settings = { network: Object.freeze(network), options: watched(allOptions, unreadOptions) };
  return new LoadedAgent(await openAgent(code), settings, log, unreadOptions);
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
