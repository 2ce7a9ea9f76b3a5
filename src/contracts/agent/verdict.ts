import type { RoutedMessage } from './agent.js';

/** What became of an agent's answer, for the result and the trace. */
export interface Verdict {
  /** An address; −1 where a stack found no hop. */
  relay: number;
  /** Where the rule weighed the agent's answer: the relay that the agent itself chose. */
  agentRelay?: number;
  /** What the agent's `route` was told. */
  routed?: RoutedMessage;
  /** The agent refused every neighbour that could have taken a message. */
  isRuledOut?: boolean;
}
