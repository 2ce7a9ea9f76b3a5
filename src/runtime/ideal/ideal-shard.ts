import { AgentError } from '../../contracts/agent/agent-error.js';
import { type Knowledge, knowledgeFrom } from '../../contracts/agent/knowledge.js';
import { loadAgent } from '../../hosts/agent/load-agent.js';
import { purposeKey, subkey } from '../../math/random.js';
import { Recorder } from '../../measure/ideal/recorder.js';
import type { ShardTallies } from '../../measure/ideal/shard-tallies.js';
import type { Census } from '../../measure/ideal/summarise.js';
import { Tracer } from '../../measure/trace/tracer.js';
import { type FailureHandler, NodeGroup } from '../../node/ideal/node-group.js';
import { Broker, SERVICE } from '../../truth/broker/ideal/broker.js';
import { applicationsFor } from '../../truth/traffic/applications.js';
import { locationServiceFor } from '../../truth/traffic/location-service.js';
import { checkHeap } from '../out-of-memory.js';
import { Shard } from '../shard.js';
import { nodeSettingsOf } from './node-settings.js';

/** The paper's radio: every slot, the nodes' frames go to the broker and its receptions come back. */
export class IdealShard extends Shard {
  private readonly tracer = this.setup.trace && new Tracer(this.setup.trace, this.plan, this.world);
  private readonly recorder = new Recorder(this.plan, this.world, this.tracer);
  private readonly broker = new Broker(this.plan, this.kernel, this.world, this.faults, this.recorder);
  private nodes!: NodeGroup;
  private nextSlot = 0;

  async open(): Promise<void> {
    const { plan, recorder, agents } = this;
    const log = (node: number, text: string): void => recorder.logLine(node, text);
    for (const fault of plan.faults) await this.install(fault);
    for (const index of new Set(this.addresses.map((address) => plan.agentOf[address]))) {
      agents.set(index, await loadAgent(plan.agents[index].code, plan.assumed.network, plan.scenario.routing, log));
    }
    const locations = locationServiceFor(plan, this.faults);
    const coinKey = purposeKey(plan.scenario.seed, 'aloha');
    const applicationOf = applicationsFor(plan, locations);
    const parts = this.addresses.map((address) => ({
      address,
      coinKey: subkey(coinKey, address),
      router: this.routerOf(address),
      application: applicationOf(address),
    }));
    this.nodes = new NodeGroup(parts, nodeSettingsOf(plan), locations, recorder, this.onFailure, this.inspect);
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
    const usage = this.plan.agents.map((_, agent) => this.agents.get(agent)?.host.usage?.() ?? null);
    const unreadOptions = [...this.agents.values()].map((agent) => [...agent.unreadOptions]);
    const heldMessages = this.nodes.countHeldMessages();
    const allRoute = this.nodes.states.every(({ router }) => router.routes);
    return { heldMessages, usage, unreadOptions, allRoute, forwarding: this.recorder.forwarding.census() };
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
