import type { View } from '../../contracts/agent/agent.js';
import {
  ACK,
  ackBatch,
  FIX,
  FRAME,
  fixBatch,
  frameBatch,
  NEVER,
  OVERHEARD,
  PAYLOAD,
  POWER,
  powerBatch,
  receptionBatch,
} from '../../contracts/batches/frames.js';
import { type LocationService, readMessage } from '../../contracts/batches/message.js';
import type { Rows } from '../../contracts/batches/rows.js';
import type { AgentFailure, LoadedAgent } from '../../hosts/agent/supervised-router.js';
import { runGuarded } from '../../hosts/code/run-guarded.js';
import type { Point } from '../../math/plane.js';
import { actorsOf, type Inspector } from '../actors.js';
import { backlogOf } from './actions/custody.js';
import { DestinationPool } from './destination-pool.js';
import type { NodeEvent } from './events.js';
import { byAgent } from './forwarding/by-agent.js';
import { opportunistic } from './forwarding/opportunistic.js';
import { queueAware } from './forwarding/queue-aware.js';
import { nodeMachine } from './machine.js';
import { type NodeActor, switchedOff } from './node.js';
import { Radio, RadioQueues } from './radio.js';
import type { NodeSettings } from './settings.js';
import type { NodeLog, NodeParts, NodeState, Platform } from './state.js';
import { Viewer } from './viewer.js';

const FORWARDING_RULES = { opportunistic: () => opportunistic, 'queue-aware': queueAware, agent: () => byAgent };

/** Throws to end the run. If it returns from a failure that `canSurvive`, only that node crashes. */
export type FailureHandler = (node: NodeState, view: View, failure: AgentFailure) => void;

/** One shard's nodes. It turns the broker's batches into events for their actors, and packs what they send. */
export class NodeGroup {
  readonly states: NodeState[];
  private readonly actors: NodeActor[];
  private readonly addresses: Int32Array;
  private readonly indexByAddress: Int32Array;
  /** By index: the next slot in which the node wakes of its own accord. */
  private readonly alarms: Int32Array;
  private readonly guardedAgents: LoadedAgent[];
  private readonly platform: Platform;
  private readonly queues: RadioQueues;
  private readonly power = powerBatch();
  private readonly fixes = fixBatch();
  private readonly receptions = receptionBatch();
  private readonly incomingAcks = ackBatch();
  private readonly frames = frameBatch();
  private readonly acks = ackBatch();
  private slot = 0;
  private awake = 0;
  private hasListeningHooks = false;

  constructor(
    parts: NodeParts[],
    settings: NodeSettings,
    locations: LocationService,
    log: NodeLog,
    private readonly onFailure: FailureHandler,
    inspect?: Inspector,
  ) {
    const rule = FORWARDING_RULES[settings.forwarding](settings);
    const forwardingFor: Platform['forwardingFor'] = (router) => (router.routes ? byAgent : rule);
    const [{ frames }, { acks }] = [this.frames.tables, this.acks.tables];
    const [viewer, destinations] = [new Viewer(settings), new DestinationPool()];
    this.platform = { settings, forwardingFor, viewer, destinations, locations, frames, acks, log };
    const startActor = actorsOf(nodeMachine, inspect);
    this.queues = new RadioQueues(parts.length, settings.queuedSightings);
    this.actors = parts.map((node, index) =>
      startActor(switchedOff(node, new Radio(this.queues, index), this.platform)),
    );
    this.states = this.actors.map((actor) => actor.getSnapshot().context);
    this.addresses = Int32Array.from(parts, ({ address }) => address);
    this.indexByAddress = new Int32Array(parts.reduce((most, { address }) => Math.max(most, address + 1), 0));
    for (const [index, { address }] of parts.entries()) this.indexByAddress[address] = index;
    this.alarms = new Int32Array(parts.length).fill(NEVER);
    this.guardedAgents = [...new Set(parts.map(({ router }) => router.agent))].filter(({ host }) => host.guard);
  }

  boot(): void {
    this.guarded(() => {
      for (const index of this.actors.keys()) this.wake(index, { type: 'POWER_ON', slot: 0 });
    });
    this.hasListeningHooks = this.states.some(({ router }) => router.hasListeningHooks);
  }

  switchPower(slot: number, batch: Uint8Array): void {
    const { cells, end } = this.power.load(batch).switches;
    if (end === 0) return;
    this.slot = slot;
    this.guarded(() => {
      for (let row = 0; row < end; row += POWER.width) {
        const index = this.indexByAddress[cells[row + POWER.node]];
        this.wake(index, cells[row + POWER.isOn] ? { type: 'POWER_ON', slot } : { type: 'POWER_OFF' });
      }
    });
  }

  /** The addresses of the nodes whose alarm rings in this slot. */
  waking(slot: number): number[] {
    const { alarms } = this;
    const addresses: number[] = [];
    for (let index = 0; index < alarms.length; index++)
      if (alarms[index] <= slot) addresses.push(this.addresses[index]);
    return addresses;
  }

  /** From the waking nodes' position fixes to their frames. */
  transmit(slot: number, batch: Uint8Array): Uint8Array {
    const { fixes, revealed } = this.fixes.load(batch);
    this.slot = slot;
    if (fixes.end === 0) return this.frames.flush();
    this.guarded(() => {
      for (let row = 0; row < fixes.end; row += FIX.width) {
        const index = this.indexByAddress[fixes.cells[row + FIX.node]];
        const node = this.states[index];
        if (node.application?.dueSlot === slot) this.wake(index, { type: 'MESSAGE_DUE', slot });
        if (node.thinkSlot === slot) this.wake(index, withFix('TIME_TO_THINK', slot, fixes.cells, row, revealed.cells));
        if (node.transmitSlot === slot) this.wake(index, withFix('COIN_WON', slot, fixes.cells, row, revealed.cells));
      }
    });
    return this.frames.flush();
  }

  /** From what the radios received to the nodes' acknowledgements. */
  receive(batch: Uint8Array): Uint8Array {
    const { overheard, payloads } = this.receptions.load(batch);
    this.overhear(overheard);
    for (let row = 0; row < payloads.end; row += PAYLOAD.width) this.receivePayload(payloads.cells, row);
    return this.acks.flush();
  }

  takeAcks(batch: Uint8Array): void {
    const { cells, end } = this.incomingAcks.load(batch).acks;
    for (let row = 0; row < end; row += ACK.width) {
      const event = {
        type: 'ACKNOWLEDGED',
        peer: cells[row + ACK.from] | 0,
        transfer: cells[row + ACK.transfer],
      } as const;
      this.wake(this.indexByAddress[cells[row + ACK.to]], event);
    }
  }

  /** What the node knows by this slot, seen from this position. Asking changes nothing in the run. */
  viewOf(address: number, slot: number, { x, y }: Point): View {
    const index = this.indexByAddress[address];
    this.guarded(() => this.wake(index, { type: 'READ_RADIO' }));
    return this.platform.viewer.viewOf(this.states[index].table, slot, x, y);
  }

  countHeldMessages(): number {
    return this.states.reduce((sum, node) => sum + backlogOf(node), 0);
  }

  private overhear(overheard: Rows): void {
    const firstLeft = this.queueUntilFull(overheard, 0);
    if (firstLeft === overheard.end) return;
    const queueTheRest = (): void => {
      for (let row = firstLeft; row < overheard.end; row = this.queueUntilFull(overheard, row)) {
        const index = this.indexByAddress[overheard.cells[row + OVERHEARD.observer]];
        this.wake(index, { type: 'READ_RADIO' });
        // A node that is off has read nothing.
        this.states[index].radio.takeQueue();
      }
    };
    // A watchdog is costly to start, so it waits until an agent's hook may run.
    if (this.hasListeningHooks) this.guarded(queueTheRest);
    else queueTheRest();
  }

  /** Returns the first row whose radio has no room for it, or the end. */
  private queueUntilFull({ cells, end }: Rows, firstRow: number): number {
    const { queues, indexByAddress } = this;
    for (let row = firstRow; row < end; row += OVERHEARD.width) {
      if (!queues.add(indexByAddress[cells[row + OVERHEARD.observer] | 0], cells, row)) return row;
    }
    return end;
  }

  private receivePayload(cells: Float64Array, row: number): void {
    const index = this.indexByAddress[cells[row + FRAME.relay]];
    const state = this.states[index].radio.accumulate(cells, row, this.platform.settings.messageBits);
    if (state === 'incomplete') return;
    const peer = cells[row + FRAME.sender] | 0;
    const transfer = cells[row + FRAME.transfer];
    if (state === 'repeated') this.wake(index, { type: 'MESSAGE_REPEATED', peer, transfer });
    else
      this.wake(index, { type: 'MESSAGE_DECODED', slot: this.slot, message: readMessage(cells, row), peer, transfer });
  }

  private wake(index: number, event: NodeEvent): void {
    const node = this.states[index];
    this.awake = index;
    this.actors[index].send(event);
    const { status, error, value } = this.actors[index].getSnapshot();
    if (status === 'error') throw error;
    const dueSlot = node.application?.dueSlot ?? NEVER;
    this.alarms[index] = value === 'off' ? NEVER : Math.min(node.transmitSlot, node.thinkSlot, dueSlot);
    if (node.router.failure === undefined || value === 'off') return;
    this.reportFailure(node.router.failure);
    this.frames.tables.halts.push(node.address);
    this.wake(index, { type: 'POWER_OFF' });
  }

  private reportFailure(failure: AgentFailure): void {
    const node = this.states[this.awake];
    this.onFailure(node, this.platform.viewer.viewOf(node.table, this.slot, node.x || 0, node.y || 0), failure);
  }

  private guarded(work: () => void): void {
    const cause = runGuarded(this.guardedAgents, work);
    if (cause !== undefined) this.reportFailure({ cause, canSurvive: false });
  }
}

function withFix(
  type: 'COIN_WON' | 'TIME_TO_THINK',
  slot: number,
  fixes: Float64Array,
  row: number,
  revealed: Float64Array,
): NodeEvent {
  const revealedStart = row === 0 ? 0 : fixes[row - FIX.width + FIX.revealedEnd] | 0;
  return {
    type,
    slot,
    x: fixes[row + FIX.x],
    y: fixes[row + FIX.y],
    revealed,
    revealedStart,
    revealedEnd: fixes[row + FIX.revealedEnd] | 0,
  };
}
