import {
  ACK,
  ackBatch,
  FRAME,
  frameBatch,
  HALT,
  NO_TRANSFER,
  NOBODY,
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
import { type BeaconObserver, type BeaconPlan, Beacons } from './beacons.js';
import { Channel, type ChannelPlan, LINK } from './channel.js';
import { Earshot, type EarshotPlan } from './earshot.js';
import { Estimator, type EstimatorPlan } from './estimator.js';
import { Oracle } from './oracle.js';

/** What the broker does for a node, as bits. A node of another shard has none. */
export const enum SERVICE {
  payloads = 1,
  beacons = 2,
  energy = 4,
}

/** Told each outcome once, by the one shard that settles it. */
export interface AirObserver extends BeaconObserver {
  /** `sinr` is NaN, and `rate` 0, when there is no relay or it does not listen. */
  transmitted(frames: Float64Array, frame: number, sinr: number, rate: number): void;
}

type BrokerPlan = BeaconPlan &
  ChannelPlan &
  EarshotPlan &
  EstimatorPlan & {
    scenario: {
      channel: { maxSinrDb: number };
      mac: { beaconShare: number };
    };
  };

/** The only path between the truth and one shard's nodes. Every method gives a msgpack batch for them. */
export class Broker {
  readonly services: Uint8Array;
  private readonly channel: Channel;
  private readonly earshot: Earshot;
  private readonly estimator: Estimator;
  private readonly beacons: Beacons;
  private readonly oracle: Oracle;
  private readonly isHalted: Uint8Array;
  private readonly power = powerBatch();
  private readonly incoming = frameBatch();
  private readonly receptions = receptionBatch();
  private readonly incomingAcks = ackBatch();
  private readonly outgoingAcks = ackBatch();
  private readonly payloadShare: number;
  private readonly maxSinr: number;

  constructor(
    plan: BrokerPlan,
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
    this.beacons = new Beacons(plan, this.wantsBeacons, this.estimator, this.earshot, observer);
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
      this.deliverPayloads(frames.cells);
      this.beacons.deliver(slot, frames.cells, channel.links, this.receptions.tables.overheard);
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

  private readonly wantsBeacons = (node: number): boolean => (this.services[node] & SERVICE.beacons) !== 0;

  private deliverPayloads(frames: Float64Array): void {
    const { cells, end } = this.channel.links;
    for (let link = 0; link < end; link += LINK.width) {
      const frame = cells[link + LINK.frame] | 0;
      if (frames[frame + FRAME.relay] === cells[link + LINK.listener]) this.deliverPayload(frames, frame, link);
    }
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
