import { availableParallelism } from 'node:os';
import { InputError } from '../errors.js';
import type { Plan } from '../scenario/plan/plan.js';

export const MAX_WORKERS = 64;
/** Below this many nodes a worker, starting it and meeting twice a slot cost about what it saves; see docs/performance.md. */
const LEAST_NODES_PER_WORKER = 500;
/** Every shard repeats the work of placing the transmitters, so more workers than this gain little. */
const MOST_DEFAULT_WORKERS = 8;

/** A packet radio's shards meet every turnaround, with few frames between, so there workers mostly cost more than they save. */
export function defaultWorkers({ site, packet }: Plan): number {
  const useful = Math.min(
    availableParallelism(),
    MOST_DEFAULT_WORKERS,
    Math.floor(site.ids.length / LEAST_NODES_PER_WORKER),
  );
  return packet || useful < 2 ? 0 : useful;
}

export function chooseWorkers(nodeCount: number, requested: number): number {
  if (Number.isInteger(requested) && requested >= 0 && requested <= MAX_WORKERS) return Math.min(requested, nodeCount);
  throw new InputError(`workers must be a whole number from 0 to ${MAX_WORKERS}, not ${requested}`);
}
