import type { Plan } from './plan.js';

/** Only running code shows whether it has `route`. Once that is known of every node, the default rule is `agent`. */
export function settleForwarding(
  { scenario, isForwardingGiven, warnings }: Plan,
  allRoute: boolean,
  onWarning?: (warning: string) => void,
): void {
  const { routing, traffic } = scenario;
  const warn = (warning: string): void => {
    warnings.push(warning);
    onWarning?.(warning);
  };
  if (!allRoute) return;
  if (traffic.model === 'none')
    warn('there is no message to route, so any ADORP comes from choose or score alone: give the scenario traffic');
  else if (!isForwardingGiven) routing.forwarding = 'agent';
  else if (routing.forwarding !== 'agent')
    warn(
      `routing.forwarding: ${routing.forwarding} has no effect, since the agent's route is final: leave the key out`,
    );
}
