import type { AgentContext, Router } from '../../contracts/agent/agent.js';

export interface HostedRouter extends Router {
  /** Present when decisions take emulated time: how long the last `choose` or `route` kept the node's processor busy. */
  lastDecisionSeconds?(): number;
  /** The node has crashed; this router is not called again. */
  dispose?(): void;
}

export function requireDecider(router: Router | undefined): void {
  if (router?.choose || router?.score || router?.route) return;
  throw new Error('create must return { choose(view) } or { score(view, index) } or { route(view, message) }');
}

/** What metered code has cost so far on one thread. */
export interface AgentUsage {
  decisions: number;
  instructions: number;
  maxInstructions: number;
  /** Statics, constants and heap; the stack too where a ready .wasm does not say where its data lies. */
  memoryBytesPerNode: number;
}

/** One agent's code, opened on one thread. Its routers throw an Error whose message is the cause when the code fails. */
export interface AgentHost {
  readonly name: string;
  create(context: AgentContext): HostedRouter;
  /** Present when the code can hang: runs `work`, which calls this host's routers, and throws if it never returns. */
  guard?(work: () => void): void;
  usage?(): AgentUsage;
  close?(): void;
}

/** A failure that takes more than one node's state with it, so that the run cannot go on without that node. */
export class HostLostError extends Error {
  override name = 'HostLostError';
}

/** The longest text that users' code may hand over at once. */
export const MAX_TEXT_BYTES = 1024;

export const IS_A_STACK = 'it is a stack, not an agent: give it as routing.stack, on a packet radio';
export const IS_AN_AGENT = 'it is an agent, not a stack: give it as routing.agent';
