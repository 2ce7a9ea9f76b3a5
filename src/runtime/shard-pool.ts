import type { Inspector } from '../node/actors.js';
import { createShard } from './engines.js';
import { alone } from './exchange.js';
import type { Shard, ShardSetup } from './shard.js';

export type Method = 'open' | 'advance' | 'install' | 'knowledgeOf' | 'census' | 'close';

/** The shards of a run, wherever they are. */
export interface ShardPool {
  /** Calls a method on every shard. */
  ask<Name extends Method>(
    method: Name,
    ...values: Parameters<Shard[Name]>
  ): Promise<Awaited<ReturnType<Shard[Name]>>[]>;
  close(): Promise<void>;
}

export function callShard(shard: Shard, method: Method, values: unknown[]): unknown {
  return Reflect.apply(shard[method], shard, values);
}

export function poolInThisThread(setup: Omit<ShardSetup, 'index' | 'count'>, inspect?: Inspector): ShardPool {
  const shard = createShard({ ...setup, index: 0, count: 1 }, alone, inspect);
  return {
    ask: async (method, ...values) => [(await callShard(shard, method, values)) as never],
    close: async () => shard.close(),
  };
}
