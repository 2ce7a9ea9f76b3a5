import { CodeError } from '../../errors.js';
import type { Knowledge } from './knowledge.js';

export interface FailureContext {
  /** The agent, and the keys under `routing` that it ran with: what `score` needs beside the M_j. */
  routing?: { agent: string; options: object; c?: object; thresholdDb?: number };
  /** What agents logged just before, and the run has not yet passed on. */
  log?: { slot: number; node: number; text: string }[];
}

/** Routing code failed. `knowledge` is the M_j that it had, for `score` to replay. */
export class AgentError extends CodeError {
  override name = 'AgentError';

  constructor(
    message: string,
    readonly knowledge: Knowledge,
    readonly context: FailureContext = {},
  ) {
    super(message);
  }
}
