/** What the main thread and a worker say to each other, in msgpack. */

import type { MessagePort } from 'node:worker_threads';
import { Packr } from 'msgpackr';
import { AgentError, type FailureContext } from '../contracts/agent/agent-error.js';
import type { Knowledge } from '../contracts/agent/knowledge.js';
import { InputError, messageOf, RunError } from '../errors.js';
import type { ShardSetup } from './shard.js';
import type { Method } from './shard-pool.js';

export interface WorkerSetup extends ShardSetup {
  peers: MessagePort[];
  signals: Int32Array;
}

export interface Request {
  method: Method;
  values: unknown[];
}

export interface Failure {
  name: string;
  message: string;
  knowledge?: Knowledge;
  context?: FailureContext;
}

export interface Reply {
  value?: unknown;
  failure?: Failure;
}

const packr = new Packr({ useRecords: false });

export function encode(message: Request | Reply): Uint8Array {
  return new Uint8Array(packr.pack(message));
}

export function decode<Message extends Request | Reply>(bytes: Uint8Array): Message {
  return packr.unpack(bytes);
}

export function toFailure(error: unknown): Failure {
  const details = error instanceof AgentError && { knowledge: error.knowledge, context: error.context };
  return { name: error instanceof Error ? error.name : 'Error', message: messageOf(error), ...details };
}

export function toError({ name, message, knowledge, context }: Failure): Error {
  if (knowledge) return new AgentError(message, knowledge, context);
  return name === 'InputError' ? new InputError(message) : new RunError(message);
}
