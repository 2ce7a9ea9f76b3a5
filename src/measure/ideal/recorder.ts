import type { View } from '../../contracts/agent/agent.js';
import { FRAME, NOBODY } from '../../contracts/batches/frames.js';
import type { Message } from '../../contracts/batches/message.js';
import { Rows } from '../../contracts/batches/rows.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { distanceBetween } from '../../math/plane.js';
import { fromDecibels } from '../../math/radio.js';
import { scramble, subkey } from '../../math/random.js';
import { type Decision, DROP_CAUSES, type DropCause, type NodeLog } from '../../node/ideal/state.js';
import type { Plan } from '../../scenario/plan/plan.js';
import type { AirObserver } from '../../truth/broker/ideal/broker.js';
import type { World } from '../../truth/world/world.js';
import { ForwardingWatch } from '../forwarding-watch.js';
import type { LogLine } from '../shard-output.js';
import type { Tracer } from '../trace/tracer.js';
import { Auditor } from './auditor.js';
import { EerAccountant } from './eer-account.js';
import { addExactly, CUSTODY, CUSTODY_KIND, type ShardTallies, TALLY } from './shard-tallies.js';

/** The fingerprint takes rates in steps this fine: enough to notice a change, too coarse for a last-bit difference. */
const RATE_STEPS_PER_BIT = 16;
const MAX_LINES_IN_A_ROW = 1000;

/** Watches one shard's nodes and broker. It sees both the truth and the beliefs, and tells neither side anything. */
export class Recorder implements NodeLog, AirObserver {
  slot = 0;
  log: LogLine[] = [];
  halts: LogLine[] = [];
  readonly forwarding: ForwardingWatch;
  private readonly tallies = new Rows(TALLY.width);
  private readonly custody = new Rows(CUSTODY.width);
  private readonly auditor: Auditor;
  private readonly accountant: EerAccountant;
  private readonly isSaturated: boolean;
  private readonly learnsFromBeacons: boolean;
  private readonly maxSinr: number;
  private row = 0;
  private hashA = 0;
  private hashB = 0;
  private linesInARow = 0;

  constructor(
    private readonly plan: Plan,
    private readonly world: World,
    private readonly tracer: Tracer | undefined,
  ) {
    this.auditor = new Auditor(plan, world);
    this.accountant = new EerAccountant(plan, world);
    this.forwarding = new ForwardingWatch(plan);
    this.isSaturated = plan.scenario.traffic.model === 'saturated';
    this.learnsFromBeacons = plan.scenario.knowledge.mode !== 'ideal';
    this.maxSinr = fromDecibels(plan.scenario.channel.maxSinrDb);
  }

  beginSlot(slot: number): void {
    this.slot = slot;
    this.row = this.tallies.add();
    this.tallies.cells.fill(0, this.row, this.tallies.end);
  }

  endSlot(): void {
    this.tallies.cells[this.row + TALLY.hashA] = this.hashA >>> 0;
    this.tallies.cells[this.row + TALLY.hashB] = this.hashB >>> 0;
    this.hashA = this.hashB = 0;
  }

  /** Code that logs in an endless loop must not fill the memory before its watchdog fires. */
  logLine(node: number, text: string): void {
    const { log, slot } = this;
    const last = log.at(-1);
    this.linesInARow = last?.node === node && last.slot === slot ? this.linesInARow + 1 : 1;
    if (this.linesInARow <= MAX_LINES_IN_A_ROW) log.push({ slot, node, text });
    else if (this.linesInARow === MAX_LINES_IN_A_ROW + 1) log.push({ slot, node, text: '(more lines are left out)' });
  }

  takeTallies(): ShardTallies {
    const { log, halts } = this;
    const [tallies, custody] = [this.tallies.bytes().slice(), this.custody.bytes().slice()];
    this.tallies.clear();
    this.custody.clear();
    [this.log, this.halts] = [[], []];
    return { tallies, custody, ages: this.auditor.takeAges(), trace: this.tracer?.takeRecords() ?? [], log, halts };
  }

  transmitted(frames: Float64Array, frame: number, sinr: number, rate: number): void {
    const { cells } = this.tallies;
    const sender = frames[frame + FRAME.sender] | 0;
    const relay = frames[frame + FRAME.relay] | 0;
    const isReceived = !Number.isNaN(sinr);
    const outcome = isReceived ? Math.floor(rate * RATE_STEPS_PER_BIT) : -1;
    this.hash(subkey(subkey(subkey(sender, relay), frames[frame + FRAME.transfer]), outcome));
    this.tracer?.transmitted(this.slot, frames, frame, sinr, rate);
    cells[this.row + TALLY.sent]++;
    if (relay !== NOBODY) cells[this.row + TALLY.withRelay]++;
    if (!isReceived) return;
    const distance = Math.sqrt(this.world.squaredDistance(sender, relay));
    cells[this.row + TALLY.received]++;
    const progress = (rate * distance) / this.plan.network.zoneRadius;
    addExactly(cells, this.row + TALLY.progress, progress);
    if (sinr >= this.maxSinr) addExactly(cells, this.row + TALLY.cappedProgress, progress);
    this.accountant.frameReceived(cells, this.row, frames, frame, rate, distance);
  }

  heard(listener: number, sender: number): void {
    if (!this.learnsFromBeacons) return;
    this.tallies.cells[this.row + TALLY.beaconsHeard]++;
    this.hash(subkey(~listener, sender));
  }

  decided(address: number, view: View, decision: Decision | undefined, router: SupervisedRouter): void {
    if (this.auditor.samples(address, this.slot)) this.auditor.audit(address, view, this.tallies.cells, this.row);
    this.forwarding.decided(address, view, decision);
    this.tracer?.decided(address, view, decision, router);
  }

  offered(address: number, isCarried: boolean): void {
    this.forwarding.offered(address, isCarried);
  }

  lagged(slots: number): void {
    this.tallies.cells[this.row + TALLY.lagged]++;
    this.tallies.cells[this.row + TALLY.lagSlots] += slots;
  }

  /** A saturated source makes hundreds at once, so those are only counted. */
  generated(address: number, message: Message): void {
    this.tallies.cells[this.row + TALLY.generated]++;
    if (this.isSaturated) return;
    this.noteCustody(CUSTODY_KIND.generated, address, message, 0);
    this.tracer?.noteMessage(this.slot, 'generated', address, message);
  }

  received(address: number, message: Message, from: number): void {
    const isDelivered = message.destination === address;
    this.hash(subkey(subkey(subkey(from, address), message.stream), message.sequence));
    this.accountant.hopFinished(this.tallies.cells, this.row, from, address, message);
    if (isDelivered) this.noteDelivery(message);
    else this.noteCustody(CUSTODY_KIND.relayed, address, message, 0);
    this.tracer?.noteMessage(this.slot, isDelivered ? 'delivered' : 'relayed', address, message, { from });
  }

  released(address: number, message: Message): void {
    this.noteCustody(CUSTODY_KIND.released, address, message, 0);
  }

  dropped(address: number, message: Message, cause: DropCause): void {
    this.noteCustody(CUSTODY_KIND.dropped, address, message, DROP_CAUSES.indexOf(cause));
    this.tracer?.noteMessage(this.slot, 'dropped', address, message, { cause });
  }

  private noteDelivery(message: Message): void {
    const { world } = this;
    const { stream, destination, bornSlot } = message;
    const source = this.plan.flows[stream]?.source ?? stream;
    const distanceAtBirth = distanceBetween(
      world.positionAt(source, bornSlot),
      world.positionAt(destination, bornSlot),
      world.period,
    );
    this.noteCustody(CUSTODY_KIND.delivered, destination, message, distanceAtBirth);
    this.accountant.delivered(this.tallies.cells, this.row, source, destination, distanceAtBirth);
  }

  private noteCustody(kind: number, address: number, message: Message, detail: number): void {
    this.custody.push(
      this.slot,
      kind,
      message.stream,
      message.sequence,
      address,
      message.bornSlot,
      message.hops,
      detail,
    );
  }

  /** Modulo 2³², as the millions of events in a large network's slot would not add up exactly. */
  private hash(event: number): void {
    this.hashA = (this.hashA + event) | 0;
    this.hashB = (this.hashB + scramble(~event)) | 0;
  }
}
