import FlatQueue from 'flatqueue';
import type { Actor } from 'xstate';
import { Outbox } from '../../contracts/batches/codec.js';
import type { PackedFields } from '../../contracts/batches/fields.js';
import { INDICATIONS, REQUESTS } from '../../contracts/batches/primitives.js';
import type { SerialChunk } from '../../contracts/serial.js';
import { actorsOf, type Inspector } from '../actors.js';
import { firstMode } from './actions/power.js';
import { Clock } from './clock.js';
import { airtimeWindowOf } from './duty-cycle.js';
import { backlogOf } from './held-by.js';
import { LinkTable } from './link-table.js';
import { packetNodeMachineOf } from './machine.js';
import { macFor } from './macs/catalogue.js';
import type {
  AlarmType,
  PacketEvent,
  PacketNode,
  PacketNodeLog,
  PacketNodeParts,
  PacketPlatform,
  PacketSettings,
} from './state.js';
import { MAX_TIMERS_IN_A_SLOT, TIMER_STORM, Timers } from './timers.js';

const NEVER = Number.POSITIVE_INFINITY;

/** Called for a node whose stack has failed. It throws to end the run; if it returns, only that node crashes. */
export type StackFailureHandler = (node: PacketNode) => void;

interface Member {
  node: PacketNode;
  actor: Actor<ReturnType<typeof packetNodeMachineOf>>;
  state: string;
  alarmSlot: number;
}

/** One shard's packet nodes. It turns the broker's indications and their own alarms into events for their actors. */
export class PacketNodeGroup {
  /** The node that was woken last: the one to blame if its code never returns. */
  awake: PacketNode | undefined;
  private readonly members: Member[] = [];
  /** An alarm that has moved leaves its old entry behind. */
  private readonly alarms = new FlatQueue<Member>();
  private readonly platform: PacketPlatform;

  constructor(
    allParts: PacketNodeParts[],
    settings: PacketSettings,
    log: PacketNodeLog,
    private readonly onFailure: StackFailureHandler,
    inspect?: Inspector,
  ) {
    const startActor = actorsOf(packetNodeMachineOf(macFor(settings.radio.mac)), inspect);
    this.platform = { settings, requests: new Outbox(REQUESTS), log };
    for (const parts of allParts) {
      const actor = startActor(switchedOff(parts, this.platform));
      this.members[parts.address] = { node: actor.getSnapshot().context, actor, state: 'off', alarmSlot: NEVER };
    }
  }

  get nextAlarmSlot(): number {
    const { alarms } = this;
    while (alarms.length > 0 && alarms.peek()?.alarmSlot !== alarms.peekValue()) alarms.pop();
    return alarms.peekValue() ?? NEVER;
  }

  nodeAt(address: number): PacketNode | undefined {
    return this.members[address]?.node;
  }

  /** Another shard's node is passed over. */
  addSerialInput(address: number, chunk: SerialChunk): void {
    const member = this.members[address];
    if (!member) return;
    member.node.serial.add(chunk);
    this.setAlarm(member);
  }

  /** The addresses of the nodes whose alarm rings in this slot. */
  waking(slot: number): number[] {
    const addresses: number[] = [];
    while (this.nextAlarmSlot <= slot) {
      const member = this.alarms.pop() as Member;
      member.alarmSlot = NEVER;
      addresses.push(member.node.address);
    }
    return addresses;
  }

  /** From one slot's indications to the nodes' requests, if they have any. */
  react(slot: number, batch: PackedFields): PackedFields | undefined {
    const indications = INDICATIONS.unpack(batch);
    for (const { node: address, registers, notice } of indications) {
      const member = this.members[address];
      member.node.slot = slot;
      member.node.registers = registers;
      if (notice.type !== 'ALARM') this.wake(member, notice);
    }
    for (const { node: address } of indications) this.ringAlarms(this.members[address]);
    return this.platform.requests.flush();
  }

  private ringAlarms(member: Member): void {
    const { node } = member;
    for (let type = dueAlarm(member); type; type = dueAlarm(member)) {
      if (type === 'DEADLINE') node.deadlineSlot = NEVER;
      // setTimer refuses first, where the stack's line is known. This is for a storm that gets past it.
      if (type === 'TIMER_DUE' && ++node.timers.firedInSlot > 2 * MAX_TIMERS_IN_A_SLOT)
        node.stack.fail(new Error(`over ${TIMER_STORM}: is one set with no delay?`));
      this.wake(member, { type });
    }
    node.timers.firedInSlot = 0;
    if (member.state !== 'off') node.application?.noteBacklog?.(backlogOf(node), node.slot);
    this.setAlarm(member);
  }

  private setAlarm(member: Member): void {
    const { node, state } = member;
    const alarmSlot =
      state === 'off' ? NEVER : Math.min(node.deadlineSlot, timerSlot(node), messageSlot(node), node.serial.dueSlot);
    if (alarmSlot !== member.alarmSlot && alarmSlot !== NEVER) this.alarms.push(member, alarmSlot);
    member.alarmSlot = alarmSlot;
  }

  private wake(member: Member, event: PacketEvent): void {
    const { node, actor } = member;
    this.awake = node;
    if (event.type === 'POWER_ON' && node.stack.failure) return;
    actor.send(event);
    const { status, error, value } = actor.getSnapshot();
    if (status === 'error') throw error;
    const state = typeof value === 'string' ? value : value.on;
    if (state !== member.state) this.platform.log.entered(node.address, state);
    member.state = state;
    if (node.stack.failure === undefined || state === 'off') return;
    this.onFailure(node);
    this.wake(member, { type: 'POWER_OFF' });
  }
}

const timerSlot = ({ clock, timers }: PacketNode): number => clock.slotAt(timers.nextUs);
const messageSlot = ({ application }: PacketNode): number => application?.dueSlot ?? NEVER;

function dueAlarm({ node, state }: Member): AlarmType | undefined {
  if (state === 'off') return undefined;
  if (node.deadlineSlot <= node.slot) return 'DEADLINE';
  if (timerSlot(node) <= node.slot) return 'TIMER_DUE';
  if (messageSlot(node) <= node.slot) return 'MESSAGE_DUE';
  return node.serial.dueSlot <= node.slot ? 'SERIAL_DUE' : undefined;
}

function switchedOff(parts: PacketNodeParts, platform: PacketPlatform): PacketNode {
  return {
    address: parts.address,
    stack: parts.stack,
    application: parts.application,
    ages: parts.ages,
    serial: parts.serial,
    role: parts.role,
    macStream: parts.macStream,
    stackStream: parts.stackStream,
    ratePicker: parts.ratePicker,
    ownRadio: parts.ownRadio,
    platform,
    clock: new Clock(platform.settings.radio.phy.slotSeconds),
    timers: new Timers(),
    table: new LinkTable(platform.settings.expirySlots, parts.oracle),
    queue: [],
    flash: undefined,
    slot: 0,
    registers: { x: Number.NaN, y: Number.NaN, channelDbm: Number.NaN, isBusy: false, isReceiving: false },
    mode: firstMode(),
    isAsleep: false,
    tuning: platform.settings.radio.tuning,
    chosen: {},
    band: platform.settings.radio.tuning,
    readySlot: 0,
    isBorrowed: false,
    sequence: 0,
    mac: undefined,
    deadlineSlot: NEVER,
    restsUntilSlot: 0,
    airtimeWindow: airtimeWindowOf(platform.settings.radio),
    addresses: {},
    owedAck: undefined,
    rawFrame: undefined,
  };
}
