import type { StackHooks, StackNode } from '../../contracts/stack/stack.js';
import type { AgentHost } from '../code/host.js';

export interface HostedStack extends StackHooks {
  /** The node has crashed; these hooks are not called again. */
  /** Logs the line that the code has begun, as it will print no more. */
  flush?(): void;
  dispose?(): void;
}

/** One stack's code, opened on one thread. Its hooks throw an Error whose message is the cause when the code fails. */
export interface StackHost extends Pick<AgentHost, 'name' | 'guard' | 'close'> {
  create(node: StackNode): HostedStack;
}

/** A stack's code on one thread, and the options of the nodes that run it. */
export interface LoadedStack {
  host: StackHost;
  options: StackNode['options'];
}
