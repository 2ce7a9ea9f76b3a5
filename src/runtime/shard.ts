import type { Knowledge } from '../contracts/agent/knowledge.js';
import type { LiveBytes } from '../contracts/serial.js';
import { type LoadedAgent, SupervisedRouter } from '../hosts/agent/supervised-router.js';
import { importBundle } from '../hosts/module/bundle.js';
import { describeThrown } from '../hosts/module/describe-thrown.js';
import { purposeKey, RandomStream, subkey } from '../math/random.js';
import type { ShardOutput } from '../measure/shard-output.js';
import type { TraceFilter } from '../measure/trace/records.js';
import type { Inspector } from '../node/actors.js';
import type { Plan } from '../scenario/plan/plan.js';
import type { CustomFault } from '../truth/faults/fault.js';
import { FaultPath } from '../truth/faults/fault-path.js';
import type { PlannedFault } from '../truth/faults/planned-fault.js';
import type { Kernel } from '../truth/kernel/kernel.js';
import { plainKernel } from '../truth/kernel/plain-kernel.js';
import { simdKernel } from '../truth/kernel/simd-kernel.js';
import { World } from '../truth/world/world.js';
import type { Exchange } from './exchange.js';

export interface ShardSetup {
  plan: Plan;
  index: number;
  count: number;
  trace: TraceFilter | undefined;
  /** Whether frames go to a pcap file. */
  captures: boolean;
  /** Those whose serial lines lead out of the run. */
  joinedNodes: number[];
}

/** A patch of the nodes, with its own copy of the truth and of the faults. Each kind of radio adds its slot loop. */
export abstract class Shard {
  protected readonly plan: Plan;
  protected readonly kernel: Kernel;
  protected readonly world: World;
  protected readonly faults: FaultPath;
  protected readonly addresses: number[];
  /** Those of its nodes, by the plan's index. */
  protected readonly agents = new Map<number, LoadedAgent>();

  constructor(
    protected readonly setup: ShardSetup,
    protected readonly exchange: Exchange,
    protected readonly inspect?: Inspector,
  ) {
    const { plan, index, count } = setup;
    const nodeCount = plan.site.ids.length;
    this.plan = plan;
    this.kernel = plan.scenario.channel.kernel === 'simd' ? simdKernel(nodeCount) : plainKernel;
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
  /** `serialInput` reaches its nodes in the first of these slots. */
  abstract advance(untilSlot: number, serialInput?: LiveBytes[]): ShardOutput;
  /** Null for another shard's node. */
  abstract knowledgeOf(address: number): Knowledge | null;
  /** What it holds at this moment, for its radio's engine to summarise. */
  abstract census(): unknown;

  close(): void {
    for (const { host } of this.agents.values()) host.close?.();
  }

  protected routerOf(address: number): SupervisedRouter {
    const random = new RandomStream(subkey(purposeKey(this.plan.scenario.seed, 'agent'), address));
    return new SupervisedRouter(this.agents.get(this.plan.agentOf[address]) as LoadedAgent, address, random);
  }
}
