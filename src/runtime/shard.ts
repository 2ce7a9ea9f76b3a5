import type { CustomFault } from '../faults/fault.js';
import { FaultPath } from '../faults/fault-path.js';
import type { PlannedFault } from '../faults/planned-fault.js';
import { importBundle } from '../hosts/module/bundle.js';
import { describeThrown } from '../hosts/module/describe-thrown.js';
import type { Kernel } from '../kernel/kernel.js';
import { plainKernel } from '../kernel/plain-kernel.js';
import { SimdKernel } from '../kernel/simd-kernel.js';
import type { ShardOutput } from '../measure/shard-output.js';
import type { Plan } from '../plan/plan.js';
import type { Knowledge } from '../routing/knowledge.js';
import type { TraceFilter } from '../trace/records.js';
import { World } from '../world/world.js';

export interface ShardSetup {
  plan: Plan;
  index: number;
  count: number;
  trace: TraceFilter | undefined;
  /** Whether frames go to a pcap file. */
  captures: boolean;
}

/** A patch of the nodes, with its own copy of the truth and of the faults. Each kind of radio adds its slot loop. */
export abstract class Shard {
  protected readonly plan: Plan;
  protected readonly kernel: Kernel;
  protected readonly world: World;
  protected readonly faults: FaultPath;
  protected readonly addresses: number[];

  constructor({ plan, index, count }: ShardSetup) {
    const nodeCount = plan.site.ids.length;
    this.plan = plan;
    this.kernel = plan.scenario.channel.kernel === 'simd' ? new SimdKernel(nodeCount) : plainKernel;
    this.world = new World(plan, this.kernel);
    this.faults = new FaultPath(this.world, plan.network);
    // A stretch of the tree is a patch of ground, so the shards' brokers seldom solve the same leaf.
    const boundary = (shard: number): number => Math.floor((shard * nodeCount) / count);
    this.addresses = [...this.world.tree.order.subarray(boundary(index), boundary(index + 1))];
  }

  async install(fault: PlannedFault, custom?: CustomFault): Promise<void> {
    const file = fault.spec.type === 'custom' ? fault.spec.module : undefined;
    const imported = fault.source === undefined ? undefined : await importBundle(fault.source, { file });
    this.faults.install(fault, custom ?? (imported?.default as CustomFault | undefined), (thrown) =>
      describeThrown(thrown, fault.source ?? ''),
    );
  }

  abstract open(): Promise<void>;
  abstract advance(untilSlot: number): ShardOutput;
  /** Null for another shard's node. */
  abstract knowledgeOf(address: number): Knowledge | null;
  /** What it holds at this moment, for its radio's engine to summarise. */
  abstract census(): unknown;
  abstract close(): void;
}
