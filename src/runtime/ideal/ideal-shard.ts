import { AgentError } from '../../contracts/agent/agent-error.js';
import { type Knowledge, knowledgeFrom } from '../../contracts/agent/knowledge.js';
import { loadAgent } from '../../hosts/agent/load-agent.js';
import type { LoadedAgent } from '../../hosts/agent/supervised-router.js';
import { Recorder } from '../../measure/ideal/recorder.js';
import type { ShardTallies } from '../../measure/ideal/shard-tallies.js';
import type { Census } from '../../measure/ideal/summarise.js';
import { Tracer } from '../../measure/trace/tracer.js';
import type { Inspector } from '../../node/actors.js';
import { type FailureHandler, NodeGroup } from '../../node/ideal/node-group.js';
import { Broker, SERVICE } from '../../truth/broker/ideal/broker.js';
import { locationServiceFor } from '../../truth/traffic/location-service.js';
import type { Exchange } from '../exchange.js';
import { checkHeap } from '../out-of-memory.js';
import { Shard, type ShardSetup } from '../shard.js';
import { equipNodes, nodeSettingsOf } from './equip-nodes.js';

/** The paper's radio: every slot, the nodes' frames go to the broker and its receptions come back. */
export class IdealShard extends Shard {
  private readonly recorder: Recorder;
  private readonly tracer: Tracer | undefined;
  private readonly broker: Broker;
  private readonly loadedAgents = new Map<number, LoadedAgent>();
  private nodes!: NodeGroup;
  private nextSlot = 0;

  constructor(
    setup: ShardSetup,
    private readonly exchange: Exchange,
    private readonly inspect?: Inspector,
  ) {
    super(setup);
    const { plan, trace } = setup;
    this.tracer = trace && new Tracer(trace, plan, this.world);
    this.recorder = new Recorder(plan, this.world, this.tracer);
    this.broker = new Broker(plan, this.kernel, this.world, this.faults, this.recorder);
  }

  async open(): Promise<void> {
    const { plan, recorder, loadedAgents } = this;
    for (const fault of plan.faults) await this.install(fault);
    for (const index of new Set(this.addresses.map((address) => plan.agentOf[address]))) {
      const log = (node: number, text: string): void => recorder.logLine(node, text);
      loadedAgents.set(
        index,
        await loadAgent(plan.agents[index].code, plan.assumed.network, plan.scenario.routing, log),
      );
    }
    const locations = locationServiceFor(plan, this.faults);
    this.nodes = new NodeGroup(
      equipNodes(plan, this.addresses, loadedAgents, locations),
      nodeSettingsOf(plan),
      locations,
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

  advance(untilSlot: number): ShardTallies {
    while (this.nextSlot < untilSlot) this.runSlot(this.nextSlot++);
    return this.recorder.takeTallies();
  }

  knowledgeOf(address: number): Knowledge | null {
    if (!this.broker.services[address]) return null;
    const view = this.nodes.viewOf(address, this.nextSlot, this.faults.fixOf(address));
    return knowledgeFrom(view, address, this.plan.assumed.network, this.plan.site.ids);
  }

  census(): Census {
    const usage = this.plan.agents.map((_, agent) => this.loadedAgents.get(agent)?.host.usage?.() ?? null);
    const unreadOptions = [...this.loadedAgents.values()].map((agent) => [...agent.unreadOptions]);
    const heldMessages = this.nodes.countHeldMessages();
    const allRoute = this.nodes.states.every(({ router }) => router.routes);
    return { heldMessages, usage, unreadOptions, allRoute, forwarding: this.recorder.forwarding.census() };
  }

  close(): void {
    for (const { host } of this.loadedAgents.values()) host.close?.();
  }

  private runSlot(slot: number): void {
    const { broker, nodes, exchange } = this;
    checkHeap(this.plan);
    this.world.moveTo(slot);
    this.faults.beginSlot(slot);
    this.recorder.beginSlot(slot);
    const switches = broker.switchPower();
    if (switches) nodes.switchPower(slot, switches);
    this.tracer?.notePower(slot, this.addresses);

    const frames = nodes.transmit(slot, broker.fixesFor(slot, nodes.waking(slot)));
    const acks = nodes.receive(broker.propagate(slot, exchange(frames)));
    if (this.plan.scenario.traffic.model !== 'none') nodes.takeAcks(broker.carryAcks(exchange(acks)));
    this.recorder.endSlot();
  }

  private readonly onFailure: FailureHandler = ({ address, router }, view, { cause, canSurvive, message }) => {
    const { site, assumed, scenario, agents, agentOf } = this.plan;
    const { onAgentFailure, options, c, thresholdDb } = scenario.routing;
    const text = `the agent "${router.agent.host.name}" failed on node ${site.ids[address]} in slot ${view.slot}: ${cause}`;
    if (!canSurvive || onAgentFailure === 'stop') {
      const routing = { agent: agents[agentOf[address]].reference, options, c, thresholdDb };
      throw new AgentError(text, knowledgeFrom(view, address, assumed.network, site.ids, message), {
        routing,
        log: this.recorder.log,
      });
    }
    this.recorder.halts.push({ slot: view.slot, node: address, text });
  };
}
