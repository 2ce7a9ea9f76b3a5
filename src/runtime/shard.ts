import { Broker, SERVICE } from '../broker/broker.js';
import type { CustomFault } from '../faults/fault.js';
import { FaultPath } from '../faults/fault-path.js';
import type { PlannedFault } from '../faults/plan-fault.js';
import { plainKernel } from '../kernel/plain-kernel.js';
import { SimdKernel } from '../kernel/simd-kernel.js';
import { Recorder } from '../measure/recorder.js';
import type { ShardReport } from '../measure/report.js';
import type { Census } from '../measure/summarise.js';
import type { Inspector } from '../node/node.js';
import { type FailureHandler, NodeGroup } from '../node/node-group.js';
import { AgentError } from '../routing/agent-error.js';
import { importBundle } from '../routing/hosts/module/bundle.js';
import { type Knowledge, knowledgeFrom } from '../routing/knowledge.js';
import { seatAgent } from '../routing/seat-agent.js';
import type { AgentSeat } from '../routing/supervised-router.js';
import type { Plan } from '../scenario/plan.js';
import type { TraceFilter } from '../trace/records.js';
import { Tracer } from '../trace/tracer.js';
import { World } from '../world/world.js';
import { equipNodes, nodeSettingsOf } from './equip-nodes.js';
import type { Exchange } from './exchange.js';

export interface ShardSetup {
  plan: Plan;
  index: number;
  count: number;
  trace: TraceFilter | undefined;
}

/** The engine: some of the nodes, the broker that serves them, and the slot loop between the two. */
export class Shard {
  private readonly plan: Plan;
  private readonly world: World;
  private readonly faults: FaultPath;
  private readonly recorder: Recorder;
  private readonly broker: Broker;
  private readonly addresses: number[];
  private readonly seats = new Map<number, AgentSeat>();
  private nodes!: NodeGroup;
  private nextSlot = 0;

  constructor(
    { plan, index, count, trace }: ShardSetup,
    private readonly exchange: Exchange,
    private readonly inspect?: Inspector,
  ) {
    const nodeCount = plan.site.ids.length;
    const kernel = plan.scenario.channel.kernel === 'simd' ? new SimdKernel(nodeCount) : plainKernel;
    this.plan = plan;
    this.world = new World(plan, kernel);
    this.faults = new FaultPath(this.world, plan.network);
    this.recorder = new Recorder(plan, this.world, trace && new Tracer(trace, plan, this.world));
    this.broker = new Broker(plan, kernel, this.world, this.faults, this.recorder);
    // A stretch of the tree is a patch of ground, so the shards' brokers seldom solve the same leaf.
    const boundary = (shard: number): number => Math.floor((shard * nodeCount) / count);
    this.addresses = [...this.world.tree.order.subarray(boundary(index), boundary(index + 1))];
  }

  async open(): Promise<void> {
    const { plan, recorder, seats } = this;
    for (const fault of plan.faults) await this.install(fault);
    for (const agent of new Set(this.addresses.map((address) => plan.agentOf[address]))) {
      const log = (node: number, text: string): void => recorder.logLine(node, text);
      seats.set(agent, await seatAgent(plan.agents[agent].code, plan.network, plan.scenario.routing, log));
    }
    this.nodes = new NodeGroup(
      equipNodes(plan, this.addresses, seats),
      nodeSettingsOf(plan),
      recorder,
      this.onFailure,
      this.inspect,
    );
    this.nodes.boot();
    for (const { address, router } of this.nodes.states) {
      const wantsBeacons = plan.scenario.knowledge.mode !== 'ideal' || router.hearsBeacons;
      this.broker.services[address] =
        SERVICE.payloads | (wantsBeacons ? SERVICE.beacons : 0) | (router.hearsEnergy ? SERVICE.energy : 0);
    }
  }

  advance(untilSlot: number): ShardReport {
    while (this.nextSlot < untilSlot) this.runSlot(this.nextSlot++);
    return this.recorder.takeReport();
  }

  async install(fault: PlannedFault, custom?: CustomFault): Promise<void> {
    const file = fault.spec.type === 'custom' ? fault.spec.module : undefined;
    const imported = fault.source === undefined ? undefined : await importBundle(fault.source, { file });
    this.faults.install(fault, custom ?? (imported?.default as CustomFault | undefined));
  }

  /** Null for another shard's node. */
  knowledgeOf(address: number): Knowledge | null {
    if (!this.broker.services[address]) return null;
    const view = this.nodes.viewOf(address, this.nextSlot, this.faults.fixOf(address));
    return knowledgeFrom(view, address, this.plan.network, this.plan.site.ids);
  }

  census(): Census {
    const usage = this.plan.agents.map((_, agent) => this.seats.get(agent)?.host.usage?.() ?? null);
    const unreadOptions = [...this.seats.values()].map((seat) => [...seat.unreadOptions]);
    return { heldMessages: this.nodes.countHeldMessages(), usage, unreadOptions };
  }

  close(): void {
    for (const { host } of this.seats.values()) host.close?.();
  }

  private runSlot(slot: number): void {
    const { broker, nodes, exchange } = this;
    this.world.moveTo(slot);
    this.faults.beginSlot(slot);
    this.recorder.beginSlot(slot);
    const switches = broker.switchPower();
    if (switches) nodes.switchPower(slot, switches);

    const frames = nodes.transmit(slot, broker.brief(slot, nodes.waking(slot)));
    const acks = nodes.receive(broker.propagate(slot, exchange(frames)));
    if (this.plan.scenario.traffic.model !== 'none') nodes.takeAcks(broker.carryAcks(exchange(acks)));
  }

  private readonly onFailure: FailureHandler = ({ address, router }, view, { cause, canSurvive }) => {
    const { site, network, scenario, agents, agentOf } = this.plan;
    const { onAgentFailure, options, c, thresholdDb } = scenario.routing;
    const text = `the agent "${router.seat.host.name}" failed on node ${site.ids[address]} in slot ${view.slot}: ${cause}`;
    if (!canSurvive || onAgentFailure === 'stop') {
      const routing = { agent: agents[agentOf[address]].reference, options, c, thresholdDb };
      throw new AgentError(text, knowledgeFrom(view, address, network, site.ids), { routing, log: this.recorder.log });
    }
    this.recorder.halts.push({ slot: view.slot, node: address, text });
  };
}
