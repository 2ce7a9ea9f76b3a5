import type { LiveBytes } from '../contracts/serial.js';
import type { RunResult } from './result.js';
import type { TraceRecord } from './trace/records.js';

export interface LogLine {
  slot: number;
  /** On a packet radio. */
  seconds?: number;
  node: number;
  text: string;
}

/** What a shard of any radio hands over after a stretch of slots, beside its tallies. */
export interface ShardOutput {
  trace: TraceRecord[];
  log: LogLine[];
  /** Nodes that their routing code crashed. */
  halts: LogLine[];
  /** Of the nodes whose lines are joined. */
  serialOutput?: LiveBytes[];
}

export interface RunFacts<Census> {
  /** What each shard holds at this moment. */
  censuses: Census[];
  halts: LogLine[];
  timing: Omit<RunResult['timing'], 'nodeSlotsPerSecond'>;
}

/** Adds up the shards' tallies on the main thread. The sum does not depend on how the nodes are shared out. */
export interface RunCollector {
  /** Warm-up included. */
  readonly slotsDone: number;
  readonly fingerprint: string;
  add(outputs: ShardOutput[]): void;
}
