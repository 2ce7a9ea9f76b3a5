import { RunError } from '../errors.js';
import type { Knowledge } from './knowledge.js';

/** Routing code failed. `knowledge` is the M_j that it had, for `score` to replay. */
export class AgentError extends RunError {
  override name = 'AgentError';

  constructor(
    message: string,
    readonly knowledge: Knowledge,
  ) {
    super(message);
  }
}
