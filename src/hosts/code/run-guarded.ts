import { messageOf } from '../../errors.js';
import type { AgentHost } from './host.js';

/** Runs `work` under the watchdog of each agent or stack that can hang. Returns the cause if a watchdog cut it off. */
export function runGuarded(
  loadedAgents: readonly { host: Pick<AgentHost, 'guard'> }[],
  work: () => void,
): string | undefined {
  let thrown: { error: unknown } | undefined;
  let guardedWork = (): void => {
    try {
      work();
    } catch (error) {
      thrown = { error };
    }
  };
  for (const { host } of loadedAgents) {
    const inner = guardedWork;
    if (host.guard) guardedWork = () => host.guard?.(inner);
  }
  try {
    guardedWork();
  } catch (error) {
    return messageOf(error);
  }
  if (thrown) throw thrown.error;
  return undefined;
}
