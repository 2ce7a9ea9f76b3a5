import { NO_RELAY, type View } from '../../contracts/agent/agent.js';
import type { Verdict } from '../../contracts/agent/verdict.js';
import type { Measurement } from '../../contracts/batches/primitives.js';
import { Rows } from '../../contracts/batches/rows.js';
import type { SendStatus, StackDropCause } from '../../contracts/stack/stack.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { scramble, subkey } from '../../math/random.js';
import type { PacketNodeLog } from '../../node/packet/state.js';
import { createRadio } from '../../radios/catalogue.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { Checks } from '../../radios/macs/low-power.js';
import type { PacketRadio } from '../../radios/radio.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import {
  type AirFrame,
  type FrameOutcome,
  LOSS_CAUSES,
  type PacketAirObserver,
  type PowerState,
} from '../../truth/broker/packet/frame.js';
import { carriesStackAck } from '../../truth/broker/packet/stack-ack.js';
import type { MessageBytes, MessageId } from '../../truth/traffic/message-bytes.js';
import type { World } from '../../truth/world/world.js';
import { ForwardingWatch } from '../forwarding-watch.js';
import type { LogLine } from '../shard-output.js';
import type { CapturedFrame } from '../trace/pcap-writer.js';
import { type CustodyRecord, nameOfMessage, type TraceFilter } from '../trace/records.js';
import { audienceOf } from './audience.js';
import { PacketAuditor } from './audit/auditor.js';
import { MessageMarks } from './message-marks.js';
import { PacketTracer } from './packet-tracer.js';
import { RateTally } from './rate-figures.js';
import { PACKET_DROP_CAUSES } from './result.js';
import { StateTimes } from './state-times.js';
import { EVENT, EVENT_KIND, NODE, type PacketCensus, type PacketTallies } from './tallies.js';
import { isLaterCopy, Trains } from './trains.js';

/** For the fingerprint, in which all bits of a slot count. */
const keyOfSlot = (slot: number): number => (slot < 2 ** 32 ? slot : subkey(0, slot));

/** d ← 31 d + byte, modulo 2³². Four bytes a step spare the processor most of its waits for a product. */
function digestOf(bytes: Uint8Array, seed: number): number {
  let digest = seed | 0;
  let at = 0;
  for (; at < bytes.length % 4; at++) digest = (Math.imul(digest, 31) + bytes[at]) | 0;
  for (; at < bytes.length; at += 4)
    digest =
      (Math.imul(digest, 31 ** 4) +
        31 ** 3 * bytes[at] +
        31 ** 2 * bytes[at + 1] +
        31 * bytes[at + 2] +
        bytes[at + 3]) |
      0;
  return digest;
}

const MAX_REPORTED_NAMES = 64;
const OUTCOMES: readonly FrameOutcome[] = ['received', ...LOSS_CAUSES];
const STATUS_COLUMNS = { succeeded: NODE.succeeded, noAck: NODE.noAck, channelBusy: NODE.channelBusy };
const NO_MESSAGES: MessageId[] = [];

/** Watches one shard's packet nodes and broker, and tells neither anything. */
export class PacketRecorder implements PacketNodeLog, PacketAirObserver {
  slot = 0;
  log: LogLine[] = [];
  halts: LogLine[] = [];
  readonly marks: MessageMarks;
  private readonly tracer: PacketTracer | undefined;
  private captured: CapturedFrame[] | undefined;
  private readonly counts: Float64Array;
  private readonly times: StateTimes;
  private readonly trains = new Trains(this.countOutcome.bind(this));
  private readonly events = new Rows(EVENT.width);
  private readonly values = new Map<number, Map<string, number>>();
  private readonly strayAddresses = new Map<number, number>();
  private missedTimes = 0;
  private readonly rates = new RateTally();
  private readonly hashes = new Uint32Array(2);
  private readonly auditor: PacketAuditor;
  private readonly forwarding: ForwardingWatch;
  private readonly warmupSlots: number;
  private readonly radio: PacketRadio;
  /** A broadcast ends at many nodes in a row. */
  private lastScan: { frame?: AirFrame; ids: MessageId[] } = { ids: NO_MESSAGES };

  constructor(
    private readonly plan: PacketPlan,
    world: World,
    private readonly addresses: readonly number[],
    private readonly messages: MessageBytes,
    { trace, captures }: { trace?: TraceFilter; captures?: boolean },
  ) {
    const { ids } = plan.site;
    this.marks = new MessageMarks(messages);
    this.captured = captures ? [] : undefined;
    this.counts = new Float64Array(ids.length * NODE.width);
    this.auditor = new PacketAuditor(plan, world);
    this.forwarding = new ForwardingWatch(plan);
    this.radio = createRadio(plan.packet.radio);
    this.tracer = trace && new PacketTracer(trace, plan, world, this.radio);
    this.warmupSlots = plan.scenario.warmupSlots;
    this.times = new StateTimes(plan, this.counts);
  }

  takeTallies(slotsDone: number): PacketTallies {
    const trace = this.tracer?.takeRecords(slotsDone) ?? [];
    const { log, halts, captured } = this;
    const events = this.events.bytes().slice();
    this.events.clear();
    [this.log, this.halts, this.captured] = [[], [], captured && []];
    const audit = this.auditor.takeRows();
    return { slotsDone, events, audit, hashes: [this.hashes[0], this.hashes[1]], trace, log, halts, captured };
  }

  census(slot: number, onAir: AirFrame[]): Omit<PacketCensus, 'heldMessages' | 'readOptions' | 'agents'> {
    const unicast = onAir.filter(({ to, startSlot }) => to !== EVERYONE && startSlot >= this.warmupSlots);
    const acksOnAir = unicast.filter(({ isAck }) => isAck).length;
    return {
      ...this.times.census(this.addresses, slot),
      unicastOnAir: unicast.length - acksOnAir,
      acksOnAir,
      rates: this.rates.census(),
      forwarding: this.forwarding.census(),
      strayAddresses: [...this.strayAddresses],
      missedTimes: this.missedTimes,
      reported: [...this.values].flatMap(([node, values]) =>
        [...values].map(([name, value]): PacketCensus['reported'][number] => [node, name, value]),
      ),
    };
  }

  announced(frame: AirFrame): void {
    frame.marks = this.marks.marksIn(frame.sender, frame.bytes);
  }

  started(frame: AirFrame): void {
    const { sender: node, to, startSlot: slot, isAck, bytes } = frame;
    const ids = this.messagesIn(frame);
    const isNew = !isLaterCopy(frame);
    if (isNew) this.auditor.started(frame);
    this.hash(scramble(digestOf(bytes, subkey(keyOfSlot(slot), node))));
    this.times.sendsAt(node, frame.tuning.txPowerDbm);
    if (isNew) for (const id of ids) this.note(to === EVERYONE ? EVENT_KIND.broadcast : EVENT_KIND.sent, id, node, 0);
    this.captured?.push({ slot, node, bytes: new Uint8Array(bytes), tuning: frame.tuning });
    if (to >= this.plan.site.ids.length && !this.strayAddresses.has(node)) this.strayAddresses.set(node, to);
    this.tracer?.started(frame, ids);
    if (!isNew) return;
    // An acknowledgement that a stack sends raw names nobody, and has an outcome at every node in range.
    const countsAsAck = isAck && to !== EVERYONE;
    this.count(node, countsAsAck ? NODE.acksSent : NODE.sent);
    if (countsAsAck) return;
    if (carriesStackAck(frame, this.radio)) {
      this.count(node, NODE.stackAcksSent);
      return;
    }
    if (slot >= this.warmupSlots) this.rates.count(frame, 'sent');
    this.count(node, NODE.bytesSent, bytes.length);
    if (to === EVERYONE) this.count(node, NODE.broadcastsSent);
    if (ids.length > 0) return;
    this.count(node, NODE.controlFrames);
    this.count(node, NODE.controlBytes, bytes.length);
  }

  ended(frame: AirFrame, node: number, outcome: FrameOutcome, signal: number): void {
    const { sender: from } = frame;
    const { slot } = this;
    const isBroadcast = frame.to === EVERYONE;
    const column = OUTCOMES.indexOf(outcome);
    this.hash(subkey(subkey(subkey(~keyOfSlot(slot), node), from), column));
    this.trains.note(frame, node, outcome);
    if (outcome === 'received') {
      this.noteArrival(isBroadcast ? EVENT_KIND.heard : EVENT_KIND.received, frame, node);
    }
    this.tracer?.ended(slot, frame, node, outcome, signal, this.messagesIn(frame));
  }

  passed(frame: AirFrame): void {
    this.trains.passed(frame);
  }

  overheard(frame: AirFrame, node: number): void {
    this.noteArrival(EVENT_KIND.heard, frame, node);
  }

  read(frame: AirFrame, node: number, reading: Measurement): void {
    this.auditor.read(frame, node, reading);
  }

  switched(node: number, state: PowerState, checks?: Checks): void {
    this.auditor.powered(node, this.slot, state !== 'off');
    this.times.switched(node, this.slot, state, checks);
  }

  entered(node: number, state: string): void {
    if (state === 'off') this.events.push(this.slot, EVENT_KIND.crashed, 0, 0, node, 0);
    this.tracer?.entered(this.slot, node, state);
  }

  generated(node: number, bytes: Uint8Array, destination: number): void {
    const audience = audienceOf(this.plan, destination);
    const details = audience ? { audience } : { destination };
    this.noteCustody('generated', this.messages.idAt(bytes, 0) as MessageId, node, destination, details);
  }

  finished(node: number, status: SendStatus, bytes: Uint8Array, wantsAck?: boolean): void {
    if (wantsAck && status === 'succeeded' && this.slot >= this.warmupSlots)
      this.rates.acknowledgedBytes += bytes.length;
    this.count(node, STATUS_COLUMNS[status]);
    if (status !== 'succeeded') this.dropped(node, bytes, status);
  }

  refused(node: number, bytes: Uint8Array): void {
    this.count(node, NODE.queueFull);
    this.dropped(node, bytes, 'bufferFull');
  }

  missedTime(): void {
    this.missedTimes++;
  }

  dropped(node: number, bytes: Uint8Array, cause: StackDropCause): void {
    for (const id of this.marks.idsAt(node, bytes))
      this.noteCustody('dropped', id, node, PACKET_DROP_CAUSES.indexOf(cause), { cause });
  }

  marked(node: number, piece: Uint8Array, message: Uint8Array): void {
    const ids = this.marks.idsAt(node, message);
    this.marks.learn(node, [{ piece: new Uint8Array(piece), ids }]);
    if (piece.length < this.messages.length) for (const id of ids) this.note(EVENT_KIND.split, id, node, 0);
  }

  lostInCrash(node: number, bytes: Uint8Array): void {
    for (const id of this.marks.idsAt(node, bytes))
      this.note(EVENT_KIND.dropped, id, node, PACKET_DROP_CAUSES.indexOf('crashed'));
  }

  delivered(node: number, bytes: Uint8Array): void {
    const [id] = this.messages.idsIn(bytes);
    if (!id) this.events.push(this.slot, EVENT_KIND.forged, 0, 0, node, 0);
    else if (!this.messages.isWhole(id, bytes)) this.note(EVENT_KIND.corrupted, id, node, 0);
    else this.noteCustody('delivered', id, node, 0);
  }

  decided(node: number, view: View, verdict: Verdict | undefined, router: SupervisedRouter): void {
    const taken = verdict?.relay === NO_RELAY ? undefined : verdict;
    this.forwarding.decided(node, view, verdict);
    this.forwarding.offered(node, taken !== undefined);
    this.tracer?.decided(node, view, taken, router);
  }

  logged(node: number, text: string): void {
    const { slot } = this;
    this.log.push({ slot, seconds: slot * this.plan.scenario.slotSeconds, node, text });
    this.tracer?.add({ type: 'log', slot, node, text });
  }

  reported(node: number, name: string, value: number): void {
    const values = this.values.get(node) ?? new Map<string, number>();
    if (values.size === MAX_REPORTED_NAMES && !values.has(name))
      throw new Error(`it reports more than ${MAX_REPORTED_NAMES} names`);
    this.values.set(node, values.set(name, value));
  }

  private countOutcome(frame: AirFrame, node: number, outcome: FrameOutcome): void {
    this.auditor.ended(frame, outcome);
    if (frame.startSlot < this.warmupSlots) return;
    const table = frame.to === EVERYONE ? NODE.broadcast : frame.isAck ? NODE.ack : NODE.unicast;
    this.count(node, table + OUTCOMES.indexOf(outcome));
    if (outcome === 'received') this.rates.count(frame, 'received');
  }

  private messagesIn(frame: AirFrame): MessageId[] {
    if (frame.isAck) return NO_MESSAGES;
    if (this.lastScan.frame !== frame) this.lastScan = { frame, ids: this.marks.idsIn(frame) };
    return this.lastScan.ids;
  }

  private noteArrival(kind: number, frame: AirFrame, node: number): void {
    if (frame.marks) this.marks.learn(node, frame.marks);
    for (const id of this.messagesIn(frame)) this.note(kind, id, node, frame.sender);
  }

  private noteCustody(
    event: 'generated' | 'dropped' | 'delivered',
    id: MessageId,
    node: number,
    detail: number,
    details: Pick<CustodyRecord, 'cause' | 'destination' | 'audience'> = {},
  ): void {
    const { slot } = this;
    this.note(EVENT_KIND[event], id, node, detail);
    this.hash(subkey(subkey(subkey(subkey(keyOfSlot(slot), node), id.stream), id.sequence), EVENT_KIND[event]));
    this.tracer?.add({ type: 'custody', slot, node, event, message: nameOfMessage(id), ...details });
  }

  private note(kind: number, { stream, sequence }: MessageId, node: number, detail: number): void {
    this.events.push(this.slot, kind, stream, sequence, node, detail);
  }

  private count(node: number, column: number, amount = 1): void {
    if (this.slot >= this.warmupSlots) this.counts[node * NODE.width + column] += amount;
  }

  private hash(event: number): void {
    this.hashes[0] += event;
    this.hashes[1] += scramble(~event);
  }
}
