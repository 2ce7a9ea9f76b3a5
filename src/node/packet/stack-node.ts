import {
  LEAST_MARK_BYTES,
  type Neighbour,
  type RadioMode,
  type RawOptions,
  STACK_DROP_CAUSES,
} from '../../contracts/stack/stack.js';
import type { StackAgent } from '../../contracts/stack/stack-agent.js';
import { suggest } from '../../files/input/suggest.js';
import { LineBuffer } from '../../hosts/code/line-buffer.js';
import type { HostingNode } from '../../hosts/stack/stack-host.js';
import { retuned } from '../../radios/choices.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { TuningChange } from '../../radios/tuning.js';
import { withAddresses } from './chip-addresses.js';
import { checkedDutyFreeSlot } from './duty-cycle.js';
import type { Link } from './link-table.js';
import { noteLate } from './note-late.js';
import { stackAgentFor } from './stack-agent.js';
import type { PacketNode } from './state.js';
import { switchRadio } from './switch-radio.js';
import { MAX_TIMERS_IN_A_SLOT, TIMER_STORM } from './timers.js';
import { followTuning, leadSlots } from './tuner.js';

const NAME_OF_A_VALUE = /^[A-Za-z][\w.-]{0,39}$/;
const CHANGING_CALLS = [
  'random',
  'setTimer',
  'cancelTimer',
  'send',
  'sendRaw',
  'deliver',
  'drop',
  'mark',
  'setRadio',
  'setAddresses',
  'tune',
] as const;

/** The calls that a stack may make, each checked. They are closures, so that the node's state stays out of its reach. */
export function stackNodeFor(node: PacketNode): HostingNode {
  const { address, clock, timers, table, stack } = node;
  const { settings, log } = node.platform;
  const neighbourFrom = ({ address, rssiDbm, snrDb, measuredSlot, heardSlot }: Link): Neighbour => ({
    address,
    rssiDbm,
    snrDb,
    ageUs: Math.round(clock.durationUs(Math.max(0, node.slot - measuredSlot))),
    silenceUs: Math.round(clock.durationUs(node.slot - heardSlot)),
  });
  let agent: StackAgent | undefined;
  const calls: HostingNode = {
    address,
    options: stack.code.options,
    radio: node.ownRadio?.facts ?? settings.facts,
    get tuning() {
      return { ...node.tuning };
    },
    network: settings.network,
    period: settings.period,
    ...node.role,
    sinks: settings.sinks,
    hasBroadcasts: settings.hasBroadcasts,
    hasSerialInput: settings.hasSerialInput,
    get flash() {
      node.flash ??= new Uint8Array(settings.flashBytes);
      return node.flash;
    },
    get agent() {
      agent ??= stackAgentFor(node);
      return agent;
    },

    random: () => node.stackStream.uniform(),
    log: (text) => log.logged(address, noteLine(node, String(text))),
    writeSerial: (data) =>
      writeSerial(node, typeof data === 'string' ? Buffer.from(data) : checked(data, 'writeSerial')),
    report(name, value) {
      if (!NAME_OF_A_VALUE.test(name)) throw new Error(`a reported name is a letter and up to 39 of A-Z a-z 0-9 _ . -`);
      if (!Number.isFinite(value))
        throw new Error(`it reported ${name} as ${String(value)}, which is no finite number`);
      log.reported(address, String(name), value);
    },
    assert(holds, claim) {
      if (!holds) throw new Error(`assertion failed: ${String(claim)}`);
    },

    nowUs: () => clock.nowUs(node.slot),
    setTimer(id, delayUs) {
      if (!Number.isInteger(id)) throw new Error(`a timer's id must be a whole number, not ${String(id)}`);
      if (typeof delayUs !== 'number' || !(delayUs >= 0))
        throw new Error(`timer ${id} has the delay ${String(delayUs)}`);
      if (delayUs === 0 && timers.firedInSlot >= MAX_TIMERS_IN_A_SLOT)
        throw new Error(`${TIMER_STORM}, and it sets timer ${id} with no delay again`);
      timers.set(id, clock.nowUs(node.slot) + Math.ceil(delayUs));
    },
    cancelTimer: (id) => timers.cancel(id),

    send: (to, bytes, tuning) => enqueue(node, to, checked(bytes, 'send', settings.facts.maxPayloadBytes), tuning),
    deliver: (bytes) => log.delivered(address, checked(bytes, 'deliver')),
    drop(bytes, cause) {
      if (!STACK_DROP_CAUSES.includes(cause))
        throw new Error(`drop has no cause "${cause}". ${suggest(String(cause), STACK_DROP_CAUSES)}`);
      log.dropped(address, checked(bytes, 'drop'), cause);
    },
    mark(piece, message) {
      const { length } = checked(piece, 'mark', settings.facts.maxRawBytes);
      if (length < LEAST_MARK_BYTES)
        throw new Error(`it marked ${length} bytes, and it takes ${LEAST_MARK_BYTES} to tell a piece from others`);
      log.marked(address, piece, checked(message, 'mark'));
    },
    messageAgeUs(bytes) {
      const ageSlots = node.ages.ageSlots(checked(bytes, 'messageAgeUs'), node.slot);
      return ageSlots === undefined ? undefined : Math.round(1e6 * ageSlots * settings.radio.phy.slotSeconds);
    },
    isExpired(bytes) {
      const { ages } = node;
      checked(bytes, 'isExpired');
      return Number.isFinite(ages.lifetimeSlots) && (ages.ageSlots(bytes, node.slot) ?? 0) > ages.lifetimeSlots;
    },

    position() {
      const { x, y } = node.registers;
      if (Number.isNaN(x)) throw new Error('it asks for its position, and channel.links gives none: add topology');
      return { x, y };
    },
    neighbours: () => table.byAddress(node.slot).map(neighbourFrom),
    neighbour(address) {
      const link = table.get(address, node.slot);
      return link && neighbourFrom(link);
    },

    setRadio: (mode) => setMode(node, mode),
    setAddresses(changes) {
      node.addresses = withAddresses(node, changes);
      switchRadio(node);
    },
    dutyWaitUs: (byteCount, tuning) => dutyWaitUs(node, byteCount, tuning),
    tune(change) {
      node.tuning = retuned(settings.radio, node.tuning, change ?? (null as never));
      node.chosen = chosenWith(node, change);
      followTuning(node);
    },
    sendRaw: (bytes, options) => offerRaw(node, checked(bytes, 'sendRaw', settings.facts.maxRawBytes), options),
    channelDbm: () => node.registers.channelDbm,
    isChannelBusy: () => node.registers.isBusy,
    isReceiving: () => node.registers.isReceiving,
    watchRegisters(registers, ...spansUs) {
      const [slots, stepSlots] = spansUs.map((spanUs) => Math.ceil(spanUs / clock.durationUs(1)));
      node.platform.requests.add({ type: 'watch', node: address, registers, slots, stepSlots });
    },
  };
  for (const name of CHANGING_CALLS) {
    const call = calls[name] as (first: unknown, second: unknown, third: unknown) => unknown;
    const inHooksOnly: typeof call = (first, second, third) =>
      stack.mayCall(name) ? call(first, second, third) : undefined;
    Object.assign(calls, { [name]: inHooksOnly });
  }
  return calls;
}

function checked(bytes: Uint8Array, call: string, mostBytes = Number.POSITIVE_INFINITY): Uint8Array {
  if (!(bytes instanceof Uint8Array)) throw new Error(`the bytes for ${call} must be a Uint8Array`);
  if (bytes.length > mostBytes)
    throw new Error(`it gave ${call} ${bytes.length} bytes, but a frame of this radio takes at most ${mostBytes}`);
  return bytes;
}

function noteLine({ stack, slot, platform }: PacketNode, text: string): string {
  return stack.noteLine(text, slot * platform.settings.radio.phy.slotSeconds);
}

function writeSerial(node: PacketNode, bytes: Uint8Array): void {
  const { address, serial, stack, platform } = node;
  stack.output ??= new LineBuffer((line) => {
    const text = noteLine(node, line);
    if (!serial.isJoined) platform.log.logged(address, text);
  });
  stack.output.write(bytes);
  serial.write(bytes);
}

function chosenWith({ chosen }: PacketNode, change: TuningChange | undefined): TuningChange {
  if (change === undefined) return chosen;
  return { ...chosen, ...Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined)) };
}

function dutyWaitUs(node: PacketNode, byteCount: number, change: TuningChange | undefined): number {
  const { clock, mode, slot } = node;
  const { radio } = node.platform.settings;
  if (!Number.isInteger(byteCount) || byteCount < 0)
    throw new Error(`dutyWaitUs takes a number of bytes, not ${String(byteCount)}`);
  const frameBytes = byteCount + radio.framing.checksumBytes + (mode.isRaw ? 0 : radio.framing.headerBytes);
  const freeSlot = checkedDutyFreeSlot(node, retuned(radio, node.tuning, change), frameBytes);
  return freeSlot > slot ? clock.nowUs(freeSlot) - clock.nowUs(slot) : 0;
}

function offerRaw(node: PacketNode, bytes: Uint8Array, options: RawOptions = {}): boolean {
  const { radio } = node.platform.settings;
  if (typeof options !== 'object' || options === null) throw new Error('sendRaw takes options, such as { atUs: 5000 }');
  const { atUs, ...change } = options;
  if (atUs !== undefined && !Number.isFinite(atUs)) throw new Error(`atUs must be a time, not ${String(atUs)}`);
  const tuning = retuned(radio, node.tuning, change);
  if (node.rawFrame) return false;
  const startSlot = atUs === undefined ? undefined : node.clock.slotAt(atUs);
  const soonestSlot = node.slot + leadSlots(node, tuning);
  if (startSlot !== undefined && startSlot < soonestSlot) {
    noteLate(node, atUs as number, soonestSlot);
    return false;
  }
  const turnSlot = startSlot === undefined ? node.slot : startSlot - radio.phy.turnaroundSlots;
  if (turnSlot < checkedDutyFreeSlot(node, tuning, bytes.length + radio.framing.checksumBytes)) return false;
  node.rawFrame = { bytes: radio.framing.seal(bytes), tuning, startSlot };
  return true;
}

function enqueue(node: PacketNode, to: number, bytes: Uint8Array, change: TuningChange | undefined): boolean {
  const { radio, nodeCount, queueFrames } = node.platform.settings;
  if (!Number.isInteger(to) || to < EVERYONE || to >= nodeCount)
    throw new Error(
      `it sent to the unknown address ${String(to)}: nodes are 0 to ${nodeCount - 1}, and -1 is everyone`,
    );
  if (to === node.address) throw new Error(`it sent to its own address, ${to}`);
  const tuning = retuned(radio, node.tuning, change);
  checkedDutyFreeSlot(node, tuning, bytes.length + radio.framing.headerBytes + radio.framing.checksumBytes);
  if (node.queue.length >= queueFrames) {
    node.platform.log.refused(node.address, bytes);
    return false;
  }
  node.sequence = (node.sequence + 1) % (radio.framing.sequenceCount ?? 256);
  const wantsAck = radio.mac.acks !== undefined && to !== EVERYONE;
  const header = { isAck: false, from: node.address, to, sequence: node.sequence, wantsAck };
  const frame = radio.framing.seal(radio.framing.write(header, bytes));
  node.queue.push({
    header,
    payload: new Uint8Array(bytes),
    bytes: frame,
    attempts: 0,
    tuning,
    chosen: chosenWith(node, change),
  });
  return true;
}

function setMode(node: PacketNode, changes: Partial<RadioMode>): void {
  if (typeof changes !== 'object' || changes === null)
    throw new Error('setRadio takes a mode, such as { isOn: false }');
  const keys = Object.keys(node.mode);
  for (const [key, value] of Object.entries(changes)) {
    if (!keys.includes(key)) throw new Error(`the radio's mode has no "${key}". ${suggest(key, keys)}`);
    if (value !== undefined) node.mode[key as keyof RadioMode] = Boolean(value);
  }
  switchRadio(node);
}
