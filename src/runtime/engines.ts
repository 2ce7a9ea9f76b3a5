/** The seam between the two kinds of radio. Each has a shard, and a collector for what its shards count. */

import type { FileSet } from '../files/output/write-whole.js';
import { Collector } from '../measure/ideal/collector.js';
import { type Census, summarise } from '../measure/ideal/summarise.js';
import { PacketCollector } from '../measure/packet/collector.js';
import { summarisePackets } from '../measure/packet/summarise.js';
import type { PacketCensus, PacketTallies } from '../measure/packet/tallies.js';
import type { EitherResult } from '../measure/result.js';
import type { RunCollector, RunFacts, ShardOutput } from '../measure/shard-output.js';
import { PcapWriter } from '../measure/trace/pcap-writer.js';
import type { Inspector } from '../node/actors.js';
import { createRadio } from '../radios/catalogue.js';
import type { IdealPlan, PacketPlan, Plan } from '../scenario/plan/plan.js';
import type { EmulationOptions } from './emulation.js';
import type { Exchange } from './exchange.js';
import { IdealShard } from './ideal/ideal-shard.js';
import { PacketShard } from './packet/packet-shard.js';
import type { Shard, ShardSetup } from './shard.js';

const MAX_IDEAL_STRIDE_SLOTS = 4096;
/** Bounds the trace records that wait in memory. */
const MAX_TRACED_NODE_SLOTS = 20_000;

/** A radio's side in the main thread. */
export interface Engine<ShardCensus = unknown> {
  collector: RunCollector;
  /** The most slots to ask the shards for at once. */
  mostStrideSlots: number;
  /** Once the shards are open. */
  settle?(censuses: ShardCensus[]): void;
  /** Writes what only this radio saves, after each stretch of slots. */
  record?(outputs: ShardOutput[]): void;
  summarise(facts: RunFacts<ShardCensus>): EitherResult;
}

export function createShard(setup: ShardSetup, exchange: Exchange, inspect?: Inspector): Shard {
  return new (setup.plan.packet ? PacketShard : IdealShard)(setup, exchange, inspect);
}

export function createEngine(plan: Plan, { trace, pcap }: EmulationOptions, files: FileSet): Engine {
  return plan.packet ? packetEngine(plan, files, pcap) : idealEngine(plan, trace !== undefined);
}

function idealEngine(plan: IdealPlan, isTraced: boolean): Engine<Census> {
  const collector = new Collector(plan);
  return {
    collector,
    mostStrideSlots: isTraced ? MAX_TRACED_NODE_SLOTS / plan.site.ids.length : MAX_IDEAL_STRIDE_SLOTS,
    // Only running code shows whether it has `route`. Once that is known of every node, the default rule is `agent`.
    settle(censuses) {
      const { traffic, routing } = plan.scenario;
      if (!plan.isForwardingGiven && traffic.model !== 'none' && censuses.every(({ allRoute }) => allRoute))
        routing.forwarding = 'agent';
    },
    summarise: (facts) => summarise(plan, collector, facts),
  };
}

/** Silence costs nothing, so its shards decide for themselves when they have run long enough. */
function packetEngine(plan: PacketPlan, files: FileSet, pcapFile?: string): Engine<PacketCensus> {
  const collector = new PacketCollector(plan);
  const pcap = pcapFile ? new PcapWriter(files.addLog(pcapFile), createRadio(plan.packet.radio).phy) : undefined;
  return {
    collector,
    mostStrideSlots: Number.POSITIVE_INFINITY,
    record: (outputs: PacketTallies[]) => pcap?.append(outputs.flatMap(({ captured = [] }) => captured)),
    summarise: (facts) => summarisePackets(plan, collector, facts),
  };
}
