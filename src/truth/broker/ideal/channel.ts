import type { Network } from '../../../contracts/agent/agent.js';
import { FRAME } from '../../../contracts/batches/frames.js';
import { Rows } from '../../../contracts/batches/rows.js';
import { FarGains } from '../../../math/far-gains.js';
import { pathGain } from '../../../math/radio.js';
import { type Key, purposeKey, subkey } from '../../../math/random.js';
import type { FaultPath } from '../../faults/fault-path.js';
import { type FadingBatch, type Kernel, LISTENER, LISTENER_BITS, MAX_LISTENERS } from '../../kernel/kernel.js';
import type { World } from '../../world/world.js';
import { type Activity, BeyondCell } from './beyond-cell.js';
import { FieldBuilder } from './field-builder.js';
import { SILENT, Transmitters } from './transmitters.js';

/** A transmitter and a listener that is in earshot, or that it addresses. `frame` is an offset in the frames. */
export const enum LINK {
  frame = 0,
  listener = 1,
  squaredDistance = 2,
  gain = 3,
  signal = 4,
  sinr = 5,
  width = 6,
}

export interface ChannelPlan {
  scenario: Activity & { seed: number };
  network: Network;
  interference: 'exact' | 'aggregated';
}

/** The physics of one slot: SINR = S/(J + σ²), leaf by leaf of the space tree. */
export class Channel {
  readonly transmitters: Transmitters;
  /** After `solve`: the leaf's links, its listeners, and the total power at each. */
  readonly links = new Rows(LINK.width);
  readonly listeners: Int32Array;
  readonly power = new Float64Array(MAX_LISTENERS);
  private readonly builder: FieldBuilder;
  private readonly batch: FadingBatch;
  private readonly beyondCell: BeyondCell;
  private readonly network: Network;
  private readonly edgeSignal: number;
  private readonly key: Key;
  private slot = 0;
  private slotKey: Key = 0;
  private frames = new Rows(FRAME.width);

  constructor(
    { scenario, network, interference }: ChannelPlan,
    private readonly kernel: Kernel,
    private readonly world: World,
    private readonly faults: FaultPath,
  ) {
    this.network = network;
    const farGains = new FarGains(world.fading.gainLaw, purposeKey(scenario.seed, 'far gains'));
    this.transmitters = new Transmitters(world, interference === 'aggregated');
    this.builder = new FieldBuilder(kernel, world, this.transmitters, farGains, network, interference === 'aggregated');
    this.listeners = this.builder.field.listeners.integers.subarray(LISTENER.address);
    this.batch = world.fading.batchFor(MAX_LISTENERS * world.x.length);
    this.beyondCell = new BeyondCell(network, scenario, world, farGains);
    this.edgeSignal = network.zoneRadius ** -network.alpha;
    this.key = purposeKey(scenario.seed, 'interference');
  }

  /** Links up to `earshotRadius` long are solved one by one. */
  beginSlot(slot: number, frames: Rows, earshotRadius = this.network.zoneRadius): void {
    this.builder.earshotZones = earshotRadius / this.network.zoneRadius;
    this.slot = slot;
    this.frames = frames;
    this.slotKey = subkey(this.key, slot);
    this.transmitters.load(frames, this.slotKey);
    this.beyondCell.observe(frames.count);
  }

  /** Half duplex: a node listens when it is up and does not transmit. */
  isListening(node: number): boolean {
    return this.transmitters.frameOf[node] === SILENT && this.world.isDown[node] === 0;
  }

  /** Solves the listening nodes of a leaf that `isWanted`, and returns their number. */
  solve(leaf: number, isWanted: (node: number) => boolean): number {
    const { builder } = this;
    const { tree } = this.world;
    builder.begin(leaf, this.slotKey);
    for (let place = tree.start[leaf]; place < tree.end[leaf]; place++) {
      const node = tree.order[place];
      if (this.isListening(node) && isWanted(node)) builder.addListener(node);
    }
    this.links.clear();
    if (builder.field.listenerCount === 0) return 0;
    builder.addTransmitters();
    const linkCount = this.kernel.interfere(builder.field);
    this.addBackground(leaf);
    this.addLinks(linkCount);
    this.divide(linkCount);
    return builder.field.listenerCount;
  }

  private addBackground(leaf: number): void {
    const { listeners, listenerCount } = this.builder.field;
    const beyond = this.beyondCell.powerAt(subkey(~this.slotKey, leaf));
    for (let listener = 0; listener < listenerCount; listener++) {
      this.power[listener] = this.edgeSignal * listeners.floats[LISTENER.power + listener] + beyond;
      if (this.faults.addsInterference) this.power[listener] += this.faults.interferenceAt(this.listeners[listener]);
    }
  }

  /** In double precision: J is the total less S, and S may be 10^10 times J. */
  private addLinks(linkCount: number): void {
    const { world, listeners, power, network } = this;
    const { batch } = this;
    const { gains } = batch;
    const packed = this.builder.field.links;
    const frames = this.frames.cells;
    const cells = this.links.resize(linkCount);
    for (let index = 0, link = 0; index < linkCount; index++, link += LINK.width) {
      const frame = (packed[index] >> LISTENER_BITS) * FRAME.width;
      const sender = frames[frame + FRAME.sender] | 0;
      const listener = listeners[packed[index] & (MAX_LISTENERS - 1)];
      cells[link + LINK.frame] = frame;
      cells[link + LINK.listener] = listener;
      cells[link + LINK.squaredDistance] = world.squaredDistance(sender, listener);
      world.fading.setLink(batch, index, sender, listener);
    }
    world.fading.fill(batch, linkCount, this.slot);
    for (let index = 0, link = 0; index < linkCount; index++, link += LINK.width) {
      const signal = gains[index] * pathGain(cells[link + LINK.squaredDistance], network);
      cells[link + LINK.gain] = gains[index];
      cells[link + LINK.signal] = signal;
      power[packed[index] & (MAX_LISTENERS - 1)] += signal;
    }
  }

  private divide(linkCount: number): void {
    const { cells } = this.links;
    const packed = this.builder.field.links;
    for (let index = 0, link = 0; index < linkCount; index++, link += LINK.width) {
      const signal = cells[link + LINK.signal];
      const disturbance = this.power[packed[index] & (MAX_LISTENERS - 1)] - signal + this.network.noisePower;
      cells[link + LINK.sinr] = disturbance > 0 ? signal / disturbance : Number.POSITIVE_INFINITY;
    }
  }
}
