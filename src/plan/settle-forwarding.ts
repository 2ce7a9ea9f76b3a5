import type { Plan } from './plan.js';

/** Only running code shows whether it has `route`. Once that is known of every node, the default rule is `agent`. */
export function settleForwarding(
  { scenario, isForwardingGiven, warnings }: Plan,
  allRoute: boolean,
  onWarning?: (warning: string) => void,
): void {
  const { routing, traffic } = scenario;
  if (!allRoute || traffic.model === 'none' || routing.forwarding === 'agent') return;
  if (!isForwardingGiven) {
    routing.forwarding = 'agent';
    return;
  }
  const warning = `routing.forwarding: ${routing.forwarding} has no effect, since the agent's route(view, message) is final: leave the key out`;
  warnings.push(warning);
  onWarning?.(warning);
}
