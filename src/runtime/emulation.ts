import type { Readable, Writable } from 'node:stream';
import type { Knowledge } from '../contracts/agent/knowledge.js';
import type { RunResult } from '../measure/result.js';
import type { TraceFilter } from '../measure/trace/records.js';
import type { Inspector } from '../node/actors.js';
import type { PlanOptions } from '../scenario/plan/plan.js';
import type { InjectedFault } from '../scenario/plan/plan-injection.js';

/** What a node's serial line is joined to: a TCP port on 127.0.0.1, where 0 is any free one, or streams. */
export type SerialEnd = { node: string | number } & ({ port: number } | { input?: Readable; output?: Writable });

export interface EmulationOptions extends PlanOptions {
  /** 0 runs everything in the calling thread; left out: by size. */
  workers?: number;
  /** Gets xstate's inspection events from every node. The nodes then run in the calling thread. */
  inspect?: Inspector;
  trace?: TraceFilter & { file: string };
  /** On a packet radio: saves every frame in this file, for Wireshark. */
  pcap?: string;
  /** Runs no faster than this many times real time. */
  pace?: number;
  /** On a packet radio. What comes in is added to `serial` in the result's scenario, which so repeats the run. */
  serial?: SerialEnd[];
  /** When a serial line's port is ready for a client. */
  onSerialPort?(listening: { node: string; host: string; port: number }): void;
  onWarning?(warning: string): void;
  /** Gets what agents and stacks log. `seconds` is there on a packet radio. */
  onLog?(line: { slot: number; seconds?: number; node: string; text: string }): void;
}

export interface StepOptions {
  /** Stops early, between two slots. */
  signal?: AbortSignal;
  onProgress?(slotsDone: number, totalSlots: number): void;
}

/** A running network. Calls take effect in the order in which they are made. */
export interface Emulation {
  /** The next slot to run, warm-up counted. */
  readonly slot: number;
  readonly totalSlots: number;
  readonly ids: readonly string[];
  /** Runs this many slots, or as many as are left. */
  step(slots?: number, options?: StepOptions): Promise<void>;
  /** A node's M_j now. Asking does not change the run. */
  knowledgeOf(id: string | number): Promise<Knowledge>;
  /** Adds a fault; `from` defaults to the next slot. */
  inject(fault: InjectedFault): Promise<void>;
  /** The result so far. */
  result(): Promise<RunResult>;
  close(): Promise<void>;
}
