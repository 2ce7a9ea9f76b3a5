/**
 * Why eeR is not ADORP. ADORP credits every received bit with the length r of its hop, and eeR only those of delivered
 * messages, with the distance from source to destination. The account goes from one to the other in steps.
 */

import { FRAME, NO_TRANSFER } from '../../contracts/batches/frames.js';
import type { Message } from '../../contracts/batches/message.js';
import { squaredLength } from '../../math/plane.js';
import type { Plan } from '../../scenario/plan/plan.js';
import type { World } from '../../truth/world/world.js';
import type { EerAccount } from '../result.js';
import { addExactly, pairAt, TALLY } from './shard-tallies.js';

interface Places {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
}

/** Adds one shard's hops to a slot's row of tallies, in zone radii. */
export class EerAccountant {
  private readonly homes: Places;
  private readonly zoneRadius: number;

  constructor(
    { site, network }: Plan,
    private readonly world: World,
  ) {
    this.homes = site;
    this.zoneRadius = network.zoneRadius;
  }

  /** A relay at this distance has received so many bits of a frame. */
  frameReceived(cells: Float64Array, row: number, frames: Float64Array, frame: number, bits: number, r: number): void {
    if (frames[frame + FRAME.transfer] === NO_TRANSFER) return;
    const sender = frames[frame + FRAME.sender] | 0;
    const relay = frames[frame + FRAME.relay] | 0;
    const destination = frames[frame + FRAME.destination] | 0;
    const weight = bits / this.zoneRadius;
    const lasting = this.progress(this.homes, sender, relay, destination);
    addExactly(cells, row + TALLY.carried, weight * r);
    if (relay === destination) {
      addExactly(cells, row + TALLY.lastHops, weight * (lasting - r));
      return;
    }
    const momentary = this.progress(this.world, sender, relay, destination);
    addExactly(cells, row + TALLY.aim, weight * (momentary - r));
    addExactly(cells, row + TALLY.motion, weight * (lasting - momentary));
  }

  hopFinished(cells: Float64Array, row: number, sender: number, relay: number, { destination }: Message): void {
    addExactly(
      cells,
      row + TALLY.finishedHops,
      this.progress(this.homes, sender, relay, destination) / this.zoneRadius,
    );
  }

  /** eeR takes the two ends where they were when the message was made, not at their homes. */
  delivered(cells: Float64Array, row: number, source: number, destination: number, distanceAtBirth: number): void {
    const offset = distanceAtBirth - this.distanceToHome(this.homes, source, destination);
    addExactly(cells, row + TALLY.offsetAtBirth, offset / this.zoneRadius);
  }

  /** How much nearer the relay's place is to the destination's home than the sender's. */
  private progress(places: Places, sender: number, relay: number, destination: number): number {
    return this.distanceToHome(places, sender, destination) - this.distanceToHome(places, relay, destination);
  }

  private distanceToHome({ x, y }: Places, node: number, destination: number): number {
    const { homes, world } = this;
    return Math.sqrt(squaredLength(homes.x[destination] - x[node], homes.y[destination] - y[node], world.period));
  }
}

/** `unit` turns a tally into ADORP's unit. */
export function eerAccountOf(tally: Float64Array, unit: number, messageBits: number, eer: number): EerAccount {
  const sum = (pair: number): number => unit * pairAt(tally, pair);
  const received = sum(TALLY.carried) + sum(TALLY.aim) + sum(TALLY.lastHops) + sum(TALLY.motion);
  const decoded = messageBits * sum(TALLY.finishedHops);
  const atBirth = messageBits * sum(TALLY.offsetAtBirth);
  return {
    emptyFrames: sum(TALLY.carried) - sum(TALLY.progress),
    aim: sum(TALLY.aim),
    lastHops: sum(TALLY.lastHops),
    motion: sum(TALLY.motion) + atBirth,
    harq: decoded - received,
    undelivered: eer - atBirth - decoded,
  };
}
