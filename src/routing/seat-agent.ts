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
  return new AgentSeat(await openAgent(code), { network: Object.freeze(network), options: allOptions }, log);
}

/** The nodes of a thread share the options, so they must not be able to talk through them. */
function deepFreeze<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
