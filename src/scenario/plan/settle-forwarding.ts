import type { Plan } from './plan.js';

/** Only running code shows whether it has `route`. Once that is known of every node, the default rule is `agent`. */
export function settleForwarding({ scenario, isForwardingGiven }: Plan, allRoute: boolean): void {
  if (allRoute && !isForwardingGiven && scenario.traffic.model !== 'none') scenario.routing.forwarding = 'agent';
}
