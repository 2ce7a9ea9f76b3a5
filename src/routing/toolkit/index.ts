export type { Agent, AgentContext, Beacon, Network, Outcome, Router, View } from '../contract.js';
export { BEACON_BYTES, NO_RELAY } from '../contract.js';
