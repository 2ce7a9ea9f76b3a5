import type { Inspector } from '../node/node.js';
import { alone } from './exchange.js';
import { Shard, type ShardSetup } from './shard.js';

export type Method = 'open' | 'advance' | 'install' | 'knowledgeOf' | 'census' | 'close';

/** The shards of a run, wherever they are. */
export interface Crew {
  /** Calls a method on every shard. */
  ask<Name extends Method>(
    method: Name,
    ...values: Parameters<Shard[Name]>
  ): Promise<Awaited<ReturnType<Shard[Name]>>[]>;
  dismiss(): Promise<void>;
}

export function callShard(shard: Shard, method: Method, values: unknown[]): unknown {
  return Reflect.apply(shard[method], shard, values);
}

export function crewInThisThread(setup: Omit<ShardSetup, 'index' | 'count'>, inspect?: Inspector): Crew {
  const shard = new Shard({ ...setup, index: 0, count: 1 }, alone, inspect);
  return {
    ask: async (method, ...values) => [(await callShard(shard, method, values)) as never],
    dismiss: async () => shard.close(),
  };
}
