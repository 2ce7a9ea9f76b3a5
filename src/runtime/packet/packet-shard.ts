import { CoarseClock } from '../../coarse-clock.js';
import { type Knowledge, knowledgeFrom } from '../../contracts/agent/knowledge.js';
import { messageKey } from '../../contracts/batches/message.js';
import type { LiveBytes } from '../../contracts/serial.js';
import { CodeError } from '../../errors.js';
import { watchOptions } from '../../hosts/agent/load-agent.js';
import { runGuarded } from '../../hosts/code/run-guarded.js';
import { openRateControl, type RateControlHost } from '../../hosts/rate-control/prepare-rate-control.js';
import { openStack } from '../../hosts/stack/prepare-stack.js';
import { PacketRecorder } from '../../measure/packet/recorder.js';
import type { PacketCensus, PacketTallies } from '../../measure/packet/tallies.js';
import type { Inspector } from '../../node/actors.js';
import { heldBy } from '../../node/packet/held-by.js';
import { PacketNodeGroup } from '../../node/packet/node-group.js';
import type { PacketNode, PacketNodeParts } from '../../node/packet/state.js';
import { viewOf } from '../../node/packet/view-of.js';
import { createRadio } from '../../radios/catalogue.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { PacketBroker } from '../../truth/broker/packet/broker.js';
import { locationServiceFor } from '../../truth/traffic/location-service.js';
import { MessageBytes } from '../../truth/traffic/message-bytes.js';
import { streamCountOf } from '../../truth/traffic/schedule.js';
import { type Exchange, PeerStopped } from '../exchange.js';
import { checkHeap } from '../out-of-memory.js';
import { Shard, type ShardSetup } from '../shard.js';
import { codeCensusOf, type WatchedStack } from './code-census.js';
import { equipPacketNodes, loadPacketAgent, packetSettingsOf } from './equip-nodes.js';
import { meet } from './meeting.js';
import { serialLinesFor } from './serial-lines.js';

/** Short enough for Ctrl-C and a progress bar. */
const STRIDE_MILLISECONDS = 100;
/** A user's own fault may take a node down in any slot, so it is asked this often while its answers may change. */
const CUSTOM_FAULT_SECONDS = 0.001;

/**
 * A packet radio: only the slots in which something is due are run. A radio turns around before it sends, so a frame is
 * known that long ahead. Shards meet only so often, and skip ahead together.
 */
export class PacketShard extends Shard {
  declare protected readonly plan: PacketPlan;
  private readonly stacks = new Map<number, WatchedStack>();
  private readonly messages: MessageBytes;
  private readonly recorder: PacketRecorder;
  private readonly broker: PacketBroker;
  private readonly lookaheadSlots: number;
  private readonly clock = new CoarseClock();
  private nodes!: PacketNodeGroup;
  private rateControl: RateControlHost | undefined;
  private slotsDone = 0;
  /** The first slot in which anything is due on any shard, and the first in which a fault may begin or end. */
  private nextSlot = 0;
  private switchSlot = 0;
  private isMeeting = false;

  constructor(setup: ShardSetup, exchange: Exchange, inspect?: Inspector) {
    super(setup, exchange, inspect);
    const { plan } = this;
    this.messages = new MessageBytes(plan.scenario.seed, streamCountOf(plan), plan.packet.payloadBytes);
    this.recorder = new PacketRecorder(plan, this.world, this.addresses, this.messages, setup);
    this.broker = new PacketBroker(plan, this.addresses, this.world, this.faults, this.recorder);
    this.lookaheadSlots = createRadio(plan.packet.radio).phy.turnaroundSlots;
  }

  async open(): Promise<void> {
    const { plan, addresses, stacks, agents } = this;
    for (const fault of plan.faults) await this.install(fault);
    for (const index of new Set(addresses.map((address) => plan.packet.stackOf[address]))) {
      const { code, options } = plan.packet.stacks[index];
      stacks.set(index, { host: await openStack(code), ...watchOptions(options) });
    }
    for (const index of new Set(addresses.map((address) => plan.agentOf[address])))
      agents.set(index, await loadPacketAgent(plan, index, this.logForAgent));
    this.rateControl = plan.packet.rateControl && (await openRateControl(plan.packet.rateControl.code));
    const locations = locationServiceFor(plan, this.faults);
    const parts = equipPacketNodes(
      plan,
      addresses,
      stacks,
      this.routerOf.bind(this),
      this.recorder.marks,
      locations,
      this.rateControl,
    );
    const lineOf = serialLinesFor(plan, this.setup.joinedNodes);
    this.nodes = new PacketNodeGroup(
      parts.map((own) => this.withOracle({ ...own, serial: lineOf(own.address) })),
      packetSettingsOf(plan),
      this.recorder,
      this.onFailure,
      this.inspect,
    );
  }

  /** It may stop early. */
  advance(untilSlot: number, serialInput: LiveBytes[] = []): PacketTallies {
    const tiredAtMs = performance.now() + STRIDE_MILLISECONDS;
    // A fault may have been injected.
    this.switchSlot = this.slotsDone === 0 ? 0 : this.nextSwitchFrom(this.slotsDone);
    this.nextSlot = Math.min(this.nextSlot, serialInput.length > 0 ? this.slotsDone : this.switchSlot);
    for (const { node, bytes } of serialInput) this.nodes.addSerialInput(node, { slot: this.slotsDone, bytes });
    this.guarded(() => {
      for (let isTired = false; this.nextSlot < untilSlot && !isTired; )
        isTired = this.runUntilMeeting(untilSlot, tiredAtMs);
    });
    this.slotsDone = Math.min(this.nextSlot, untilSlot);
    const { warmupSlots, slots } = this.plan.scenario;
    if (this.slotsDone === warmupSlots + slots) this.logUnfinishedLines(this.slotsDone - 1);
    return { ...this.recorder.takeTallies(this.slotsDone), serialOutput: this.takeSerialOutput() };
  }

  knowledgeOf(address: number): Knowledge | null {
    const node = this.nodes.nodeAt(address);
    if (!node) return null;
    const { site, assumed } = this.plan;
    const slot = this.slotsDone;
    const heard = node.table.byAddress(slot).map(({ address, rssiDbm, snrDb, measuredSlot }) => ({
      id: site.ids[address],
      address,
      rssiDbm,
      snrDb,
      ageSlots: Math.max(0, slot - measuredSlot),
    }));
    const view = viewOf(node, slot, this.faults.fixAt(address, slot));
    return { ...knowledgeFrom(view, address, assumed.network, site.ids), heard };
  }

  census(): PacketCensus {
    const nodes = this.addresses.map((address) => this.nodes.nodeAt(address) as PacketNode);
    const heldMessages: number[] = [];
    this.guarded(() => {
      for (const node of nodes) {
        for (const bytes of this.bytesHeldBy(node))
          heldMessages.push(...this.recorder.marks.idsAt(node.address, bytes).map(messageKey));
      }
    });
    const recorded = this.recorder.census(this.slotsDone, this.broker.air.framesOnAir());
    return { ...recorded, heldMessages, ...codeCensusOf(this.plan, nodes, this.stacks, this.agents) };
  }

  override close(): void {
    for (const { host } of this.stacks.values()) host.close?.();
    super.close();
  }

  /** Returns whether any shard is tired. A crash cuts the frames of all shards, so they meet before faults switch. */
  private runUntilMeeting(untilSlot: number, tiredAtMs: number): boolean {
    const { broker, nextSlot: firstSlot } = this;
    if (firstSlot === this.switchSlot) this.runSlot(firstSlot);
    const endSlot = Math.min(firstSlot + this.lookaheadSlots, untilSlot, this.switchSlot);
    let slot = this.ownNextSlot();
    for (; slot < endSlot; slot = this.ownNextSlot()) this.runSlot(slot);
    checkHeap(this.plan);
    this.isMeeting = true;
    const own = { nextSlot: slot, isTired: this.clock.nowMs() > tiredAtMs, frames: broker.announcements };
    const { nextSlot, isTired, frames } = meet(this.exchange, own);
    this.isMeeting = false;
    broker.announcements = [];
    for (const frame of frames) broker.air.announce(frame);
    this.nextSlot = Math.min(nextSlot, broker.air.nextSlot);
    return isTired;
  }

  private runSlot(slot: number): void {
    const { broker, nodes } = this;
    this.recorder.slot = slot;
    broker.beginSlot(slot);
    if (slot === this.switchSlot) {
      broker.switchFaults(slot);
      this.switchSlot = this.nextSwitchFrom(slot + 1);
    }
    const indications = broker.indicate(slot, nodes.waking(slot));
    const requests = indications && nodes.react(slot, indications);
    if (requests) broker.obey(slot, requests);
    broker.startFrames(slot);
  }

  private logUnfinishedLines(slot: number): void {
    this.recorder.slot = slot;
    for (const address of this.addresses) this.nodes.nodeAt(address)?.stack.flush();
  }

  private takeSerialOutput(): LiveBytes[] {
    return this.setup.joinedNodes.flatMap((node) => {
      const bytes = this.nodes.nodeAt(node)?.serial.takeOutput();
      return bytes?.length ? [{ node, bytes }] : [];
    });
  }

  private ownNextSlot(): number {
    return Math.min(this.broker.nextSlot, this.nodes.nextAlarmSlot, this.switchSlot);
  }

  private nextSwitchFrom(slot: number): number {
    return this.faults.nextSwitchFrom(slot, Math.ceil(CUSTOM_FAULT_SECONDS / this.plan.scenario.slotSeconds));
  }

  private bytesHeldBy(node: PacketNode): Uint8Array[] {
    this.nodes.awake = node;
    const held = heldBy(node);
    const { failure } = node.stack;
    if (failure && !failure.canSurvive) throw new CodeError(this.describeFailure(node, failure.cause));
    return held;
  }

  private guarded(work: () => void): void {
    const cause = runGuarded(
      [...this.stacks.values(), ...this.agents.values(), { host: this.rateControl ?? {} }],
      work,
    );
    if (cause === undefined) return;
    // The watchdog of a shard that only waited for the one that hangs.
    if (this.isMeeting) throw new PeerStopped();
    throw new CodeError(this.describeFailure(this.nodes.awake as PacketNode, cause));
  }

  private readonly withOracle = (parts: PacketNodeParts): PacketNodeParts => {
    if (this.plan.scenario.knowledge.mode !== 'ideal') return parts;
    return { ...parts, oracle: (neighbour, slot) => this.broker.readNow(parts.address, neighbour, slot) };
  };

  private readonly logForAgent = (address: number, text: string): void => {
    const { stack, slot } = this.nodes.nodeAt(address) as PacketNode;
    this.recorder.logged(address, stack.noteLine(text, slot * this.plan.scenario.slotSeconds));
  };

  private readonly onFailure = (node: PacketNode): void => {
    const { cause, canSurvive } = node.stack.failure as { cause: string; canSurvive: boolean };
    const text = this.describeFailure(node, cause);
    if (!canSurvive || this.plan.scenario.routing.onAgentFailure === 'stop') throw new CodeError(text);
    this.recorder.halts.push({ slot: node.slot, node: node.address, text });
  };

  private describeFailure({ address, slot, stack }: PacketNode, cause: string): string {
    const { site, scenario } = this.plan;
    const lines = stack.lastLines.map(({ seconds, text }) => `\n  ${seconds.toFixed(6)} s: ${text}`);
    const when = `${(slot * scenario.slotSeconds).toFixed(6)} s`;
    const log = lines.length > 0 ? `\nIts last log lines:${lines.join('')}` : '';
    return `the stack "${stack.code.host.name}" failed on node ${site.ids[address]} at ${when}: ${cause}${log}`;
  }
}
