import type { Scenario } from '../scenario/schema.js';
import type { Network } from './contract.js';
import { openAgent } from './hosts/open-agent.js';
import type { PreparedAgent } from './hosts/prepare-agent.js';
import { AgentSeat } from './supervised-router.js';

/** Opens an agent on this thread. Close its host when done. */
export async function seatAgent(
  code: PreparedAgent,
  network: Network,
  { options, thresholdDb }: Pick<Scenario['routing'], 'options' | 'thresholdDb'>,
  log: AgentSeat['log'],
): Promise<AgentSeat> {
  const allOptions = deepFreeze(structuredClone(thresholdDb === undefined ? options : { ...options, thresholdDb }));
  const unreadOptions = new Set(Object.keys(options));
  const settings = { network: Object.freeze(network), options: watched(allOptions, unreadOptions) };
  return new AgentSeat(await openAgent(code), settings, log, unreadOptions);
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
