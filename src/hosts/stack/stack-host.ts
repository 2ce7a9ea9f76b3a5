import type { StackHooks, StackNode } from '../../contracts/stack/stack.js';
import type { AgentHost } from '../code/host.js';

export interface HostedStack extends StackHooks {
  /** After `watchRegisters`. */
  onRegisterChange?(): void;
  /** Writes out what the C library holds back, as the code will print no more. */
  flush?(): void;
  /** The node has crashed; these hooks are not called again. */
  dispose?(): void;
}

/** What a host may ask of a node, beyond what a stack may. */
export interface HostingNode extends StackNode {
  /** Asks for `onRegisterChange` if one of REGISTER's changes within `forUs`. Where that cannot be foreseen, it comes after a step. */
  watchRegisters(registers: number, forUs: number, stepUs: number): void;
}

/** One stack's code, opened on one thread. Its hooks throw an Error whose message is the cause when the code fails. */
export interface StackHost extends Pick<AgentHost, 'name' | 'guard' | 'close'> {
  create(node: HostingNode): HostedStack;
}

/** A stack's code on one thread, and the options of the nodes that run it. */
export interface LoadedStack {
  host: StackHost;
  options: StackNode['options'];
}
