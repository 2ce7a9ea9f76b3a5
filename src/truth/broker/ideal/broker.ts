import {
  ACK,
  ackBatch,
  FRAME,
  frameBatch,
  HALT,
  NO_TRANSFER,
  NOBODY,
  OUT_OF_ZONE,
  OVERHEARD,
  PAYLOAD,
  powerBatch,
  receptionBatch,
  SIGHTING,
} from '../../../contracts/batches/frames.js';
import { fromDecibels, rateAt } from '../../../math/radio.js';
import type { FaultPath } from '../../faults/fault-path.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { World } from '../../world/world.js';
import { Channel, type ChannelPlan, LINK } from './channel.js';
import { Earshot, type EarshotPlan } from './earshot.js';
import { Estimator, type EstimatorPlan, writeEstimate } from './estimator.js';
import { Oracle } from './oracle.js';

/** What the broker does for a node, as bits. A node of another shard has none. */
export const enum SERVICE {
  payloads = 1,
  beacons = 2,
  energy = 4,
}

/** Told each outcome once, by the one shard that settles it. */
export interface AirObserver {
  /** `sinr` is NaN, and `rate` 0, when there is no relay or it does not listen. */
  transmitted(frames: Float64Array, frame: number, sinr: number, rate: number): void;
  heard(listener: number, sender: number): void;
}

type BrokerPlan = ChannelPlan &
  EarshotPlan &
  EstimatorPlan & {
    scenario: {
      channel: { maxSinrDb: number };
      knowledge: { pilotSymbols: number | 'perfect' };
      mac: { beaconShare: number };
    };
  };

/** The only path between the truth and one shard's nodes. Every method gives a msgpack batch for them. */
export class Broker {
  readonly services: Uint8Array;
  private readonly channel: Channel;
  private readonly earshot: Earshot;
  private readonly estimator: Estimator;
  private readonly oracle: Oracle;
  private readonly isHalted: Uint8Array;
  private readonly power = powerBatch();
  private readonly incoming = frameBatch();
  private readonly receptions = receptionBatch();
  private readonly incomingAcks = ackBatch();
  private readonly outgoingAcks = ackBatch();
  private readonly pilotSymbols: number;
  private readonly payloadShare: number;
  private readonly maxSinr: number;
  private audible = new Int32Array(0);

  constructor(
    private readonly plan: BrokerPlan,
    kernel: Kernel,
    private readonly world: World,
    private readonly faults: FaultPath,
    private readonly observer: AirObserver,
  ) {
    const { channel, knowledge, mac } = plan.scenario;
    this.services = new Uint8Array(world.x.length);
    this.isHalted = new Uint8Array(world.x.length);
    this.channel = new Channel(plan, kernel, world, faults);
    this.earshot = new Earshot(plan, world, faults);
    this.estimator = new Estimator(plan, world, faults, this.earshot);
    this.oracle = new Oracle(world, faults, this.estimator, this.earshot, knowledge.mode !== 'beacons');
    this.pilotSymbols = knowledge.pilotSymbols === 'perfect' ? Number.POSITIVE_INFINITY : knowledge.pilotSymbols;
    this.payloadShare = 1 - mac.beaconShare;
    this.maxSinr = fromDecibels(channel.maxSinrDb);
  }

  /** The crashes and restarts of this slot, if it can have any. */
  switchPower(): Uint8Array | undefined {
    if (!this.faults.switchesPower) return undefined;
    const { isDown } = this.world;
    for (let node = 0; node < isDown.length; node++) {
      const down = this.isHalted[node] || Number(this.faults.isDown(node));
      if (down !== isDown[node] && this.services[node]) this.power.tables.switches.push(node, 1 - down);
      isDown[node] = down;
    }
    return this.power.flush();
  }

  /** Call it for every slot, before `propagate`. */
  fixesFor(slot: number, wakingNodes: readonly number[]): Uint8Array {
    this.earshot.beginSlot(slot);
    this.estimator.beginSlot(slot);
    return this.oracle.fixesFor(slot, wakingNodes);
  }

  /** From the frames of all shards to what this shard's radios receive. */
  propagate(slot: number, frameBatches: Uint8Array[]): Uint8Array {
    const { channel, services, world } = this;
    const { frames, halts } = this.incoming.load(...frameBatches);
    for (let row = 0; row < halts.end; row += HALT.width) {
      this.isHalted[halts.cells[row]] = world.isDown[halts.cells[row]] = 1;
    }
    this.oracle.remember(frames);
    channel.beginSlot(slot, frames, this.earshot.radius);
    for (let frame = 0; frame < frames.end; frame += FRAME.width) {
      const relay = frames.cells[frame + FRAME.relay];
      const isWasted =
        services[frames.cells[frame + FRAME.sender]] && (relay === NOBODY || !channel.isListening(relay));
      if (isWasted) this.observer.transmitted(frames.cells, frame, Number.NaN, 0);
    }
    for (let leaf = world.tree.firstLeaf; leaf < world.tree.cellCount; leaf++) {
      const listenerCount = channel.solve(leaf, this.needsSolving);
      this.deliverLinks(slot, frames.cells);
      for (let listener = 0; listener < listenerCount; listener++) this.deliverEnergy(listener);
    }
    return this.receptions.flush();
  }

  /** From the acknowledgements of all shards to those that reach this shard's nodes. */
  carryAcks(ackBatches: Uint8Array[]): Uint8Array {
    const { cells, end } = this.incomingAcks.load(...ackBatches).acks;
    for (let row = 0; row < end; row += ACK.width) {
      const to = cells[row + ACK.to];
      if (this.services[to] && !this.faults.losesAck(cells[row + ACK.from], to)) {
        this.outgoingAcks.tables.acks.addFrom(cells, row);
      }
    }
    return this.outgoingAcks.flush();
  }

  private readonly needsSolving = (node: number): boolean =>
    this.services[node] > SERVICE.payloads || (this.services[node] & this.channel.transmitters.isAddressed[node]) !== 0;

  /** The audible links are listed first, since a branch on each link would be mispredicted. */
  private deliverLinks(slot: number, frames: Float64Array): void {
    const { cells, end } = this.channel.links;
    const { headerSinr } = this.plan.network;
    if (this.audible.length < end) this.audible = new Int32Array(2 * end);
    const { audible } = this;
    let audibleCount = 0;
    for (let link = 0; link < end; link += LINK.width) {
      const frame = cells[link + LINK.frame] | 0;
      if (frames[frame + FRAME.relay] === cells[link + LINK.listener]) this.deliverPayload(frames, frame, link);
      audible[audibleCount] = link;
      audibleCount += +(cells[link + LINK.sinr] >= headerSinr);
    }
    for (let index = 0; index < audibleCount; index++) this.deliverBeacon(slot, frames, audible[index]);
  }

  private deliverPayload(frames: Float64Array, frame: number, link: number): void {
    const sinr = Math.min(this.maxSinr, this.channel.links.cells[link + LINK.sinr]);
    const rate = this.payloadShare * rateAt(sinr);
    this.observer.transmitted(frames, frame, sinr, rate);
    if (frames[frame + FRAME.transfer] === NO_TRANSFER) return;
    const { payloads } = this.receptions.tables;
    const row = payloads.add();
    for (let column = 0; column < FRAME.width; column++) payloads.cells[row + column] = frames[frame + column];
    payloads.cells[row + PAYLOAD.bits] = rate;
  }

  /** With L pilot symbols the noise variance is v = (J + σ²)/(L r^−α) = g/(L·SINR), and the quality 1/√(1 + v). */
  private deliverBeacon(slot: number, frames: Float64Array, link: number): void {
    const links = this.channel.links.cells;
    const observer = links[link + LINK.listener] | 0;
    if (!(this.services[observer] & SERVICE.beacons)) return;
    const { overheard } = this.receptions.tables;
    const frame = links[link + LINK.frame] | 0;
    const subject = frames[frame + FRAME.sender] | 0;
    const gain = links[link + LINK.gain];
    const quality = 1 / Math.sqrt(1 + gain / (this.pilotSymbols * links[link + LINK.sinr]));
    const row = overheard.add();
    const { cells } = overheard;
    writeEstimate(cells, row, subject, slot, gain, quality, slot);
    if (!this.estimator.estimate(cells, row, observer, true)) {
      overheard.end = row;
      return;
    }
    for (let column: number = FRAME.x; column <= FRAME.agentBytesHigh; column++)
      cells[row + column] = frames[frame + column];
    cells[row + OVERHEARD.observer] = observer;
    const { zoneRadius } = this.plan.network;
    const squaredDistance = this.earshot.hasTrueFixes
      ? links[link + LINK.squaredDistance]
      : this.earshot.believedSquaredDistance(observer, subject);
    if (squaredDistance <= zoneRadius * zoneRadius) this.observer.heard(observer, subject);
    else cells[row + SIGHTING.gain] = OUT_OF_ZONE;
  }

  private deliverEnergy(listener: number): void {
    const node = this.channel.listeners[listener];
    if (!(this.services[node] & SERVICE.energy)) return;
    const { overheard } = this.receptions.tables;
    const row = overheard.add();
    overheard.cells.fill(0, row, overheard.end);
    overheard.cells[row + SIGHTING.subject] = NOBODY;
    overheard.cells[row + SIGHTING.gain] = this.channel.power[listener];
    overheard.cells[row + OVERHEARD.observer] = node;
  }
}
