/** The result of a run, as `--json` prints it and `result.json` stores it. Null means nothing to measure. */

import type { Distribution } from '../math/histogram.js';
import type { DropCause } from '../node/ideal/state.js';
import type { FilledScenario } from '../scenario/schema.js';
import type { Bounds } from '../scenario/sections/expect.js';
import type { PacketKnowledge } from './packet/audit/result.js';
import type { PacketDropCause, PacketResult } from './packet/result.js';

export const RESULT_FORMAT = 'wanet-run';
export const RESULT_VERSION = 1;

/** Over the whole run, warm-up included. The first is the sum of the rest. */
export interface MessageCounts {
  generated: number;
  delivered: number;
  inNetwork: number;
  dropped: number;
}

export interface Deliveries {
  drops: Record<DropCause, number> & Partial<Record<PacketDropCause, number>>;
  delaySlots: Distribution;
  hops: Distribution;
}

export interface FlowResult extends MessageCounts, Deliveries {
  from: string;
  to: string;
  deliveryRatio: number | null;
}

/** M_j against the truth, at a sample of the decisions. */
export interface KnowledgeErrors {
  /** The share of the true zone that M_j holds. */
  coverage: number | null;
  /** The share of M_j that has left the zone or crashed. */
  ghostShare: number | null;
  /** By the node's own timestamps. */
  meanAgeSlots: number | null;
  /** Root mean squares. */
  gainErrorDb: number | null;
  positionError: number | null;
}

export interface TimelineWindow extends KnowledgeErrors {
  fromSlot: number;
  slots: number;
  adorp: number;
  delivered: number;
}

export interface AgentResult {
  agent: string;
  nodes: number;
  /** For metered (WebAssembly) code. */
  cost?: { meanInstructions: number | null; maxInstructions: number; memoryBytesPerNode: number };
}

export type StuckCause = 'agent' | 'noNeighbour' | 'noProgress';

/** What became of the agents' answers, over the whole run. */
export interface ForwardingResult {
  /** Of the frames of nodes that had messages: those that carried one, and those that could not. */
  carried: number;
  held: number;
  /** The decisions in which the rule weighed the agent's answer, and those of them in which it took another relay. */
  weighed: number;
  overridden: number;
  /** The nodes whose messages no hop may take. */
  stuck: { node: string; cause: StuckCause }[];
}

/** The steps from ADORP to eeR, in their unit: eeR is ADORP plus all six. docs/traffic.md defines them. */
export const EER_STEPS = ['emptyFrames', 'aim', 'lastHops', 'motion', 'harq', 'undelivered'] as const;
export type EerStep = (typeof EER_STEPS)[number];
export type EerAccount = Record<EerStep, number>;

/** One entry of the scenario's `expect`. A metric with no value fails. */
export interface Expectation extends Bounds {
  metric: string;
  value: number | null;
  holds: boolean;
}

/** The published shape, which is wide enough for either kind of radio. Inside, `EitherResult` keeps them apart. */
export interface RunResult extends Deliveries, Partial<PacketResult> {
  format: typeof RESULT_FORMAT;
  version: typeof RESULT_VERSION;
  wanetVersion: string;
  /** True when the run stopped before its last slot. */
  partial: boolean;
  seed: number;
  scenario: FilledScenario;
  nodes: number;
  area: number;
  /** True where the nodes have measured links and no positions. The area and the density then mean nothing. */
  isGraphLayout?: boolean;
  /** Measured so far. */
  slots: number;
  fingerprint: string;
  interference: 'exact' | 'aggregated';
  network: { density: number; zoneRadius: number; snrDb: number | null; dopplerHz: number | null };
  adorp: { mean: number | null; ci95: [number, number] | null };
  eer: number | null;
  /** With traffic on the ideal radio, unless nodes roam. */
  eerAccount?: EerAccount;
  /** False while eeR still depends on the length of the run. */
  eerSettled: boolean | null;
  transmissions: { sent: number; withRelay: number; received: number; beaconsHeard: number };
  messages: MessageCounts;
  flows: FlowResult[];
  /** Results of release 0.1.0 have none. */
  forwarding?: ForwardingResult;
  knowledge: KnowledgeErrors & { auditedDecisions: number; ageSlots: Distribution } & Partial<PacketKnowledge>;
  timeline: TimelineWindow[];
  agents: AgentResult[];
  /** From reading M_j to transmitting, for agents with a clock rate. */
  meanDecisionLagSlots: number | null;
  /** The nodes that their routing code crashed. */
  agentFailures: { node: string; slot: number; cause: string }[];
  /** Where the scenario has `expect`. */
  expectations?: Expectation[];
  warnings: string[];
  timing: {
    setupSeconds: number;
    runSeconds: number;
    nodeSlotsPerSecond: number | null;
    workers: number;
    /** Of a paced run: the most real time by which it was behind. */
    mostLagSeconds?: number;
  };
}

export type IdealRunResult = RunResult & Partial<Record<keyof PacketResult, undefined>>;
export type PacketRunResult = RunResult & PacketResult & { knowledge: PacketKnowledge };
export type EitherResult = IdealRunResult | PacketRunResult;

export function isPacketResult(result: RunResult): result is PacketRunResult {
  return result.mac !== undefined;
}
