import FlatQueue from 'flatqueue';
import { type Key, purposeKey, subkey, uniform } from '../../../math/random.js';
import { powerRatio } from '../../../radios/tuning.js';
import { Footprint, type Propagation } from '../../world/propagation.js';
import type { Countdowns } from './countdowns.js';
import type { AirFrame, FrameOutcome } from './frame.js';
import type { ReceiverSettings, Receivers, Reception } from './receivers.js';
import type { Sleepers } from './sleepers.js';

const NEVER = Number.POSITIVE_INFINITY;

interface Flight {
  frame: AirFrame;
  footprint: Footprint;
  receptions: Reception[];
  lockSlot: number;
  /** When its sender crashed. */
  cutSlot: number;
}

/** What the air tells the broker. */
export interface AirEvents {
  started(frame: AirFrame): void;
  /** At a node that the frame is for, or that overhears it. */
  settled(frame: AirFrame, listener: number, outcome: FrameOutcome, signal: number): void;
  ended(frame: AirFrame): void;
}

/** The frames of all shards, from their announcement to their end. Every shard takes them by slot, then by sender. */
export class Air {
  private readonly announced = new FlatQueue<AirFrame>();
  private readonly locking = new FlatQueue<Flight>();
  private readonly flying = new FlatQueue<Flight>();
  private readonly spareFootprints: Footprint[] = [];
  private readonly key: Key;

  constructor(
    seed: number,
    private readonly settings: ReceiverSettings,
    private readonly propagation: Propagation,
    private readonly receivers: Receivers,
    private readonly isOurs: Uint8Array,
    private readonly events: AirEvents,
    private readonly countdowns?: Countdowns,
    private readonly sleepers?: Sleepers,
  ) {
    this.key = purposeKey(seed, 'bit errors');
  }

  get nextSlot(): number {
    const { announced, locking, flying } = this;
    return Math.min(announced.peekValue() ?? NEVER, locking.peekValue() ?? NEVER, flying.peekValue() ?? NEVER);
  }

  framesOnAir(): AirFrame[] {
    return this.flying.ids.slice(0, this.flying.length).map(({ frame }) => frame);
  }

  announce(frame: AirFrame): void {
    this.announced.push(frame, frame.startSlot);
  }

  startFrames(slot: number): void {
    const { announced, locking } = this;
    if (announced.peekValue() === slot)
      for (const frame of takeDue(announced, slot).sort((a, b) => a.sender - b.sender)) this.start(frame);
    if (locking.peekValue() === slot) this.lock(takeDue(locking, slot).sort(bySender), slot);
  }

  endFrames(slot: number): void {
    if (this.flying.peekValue() !== slot) return;
    for (const flight of takeDue(this.flying, slot).sort(bySender)) {
      const { frame, footprint, receptions } = flight;
      this.receivers.remove(frame, footprint, slot);
      this.countdowns?.powerChanged(footprint, -1, slot);
      this.sleepers?.frameChanged(footprint, slot);
      let isAddresseeReached = false;
      for (const reception of receptions) {
        this.receivers.release(reception);
        const outcome = this.outcomeOf(flight, reception);
        if (!reception.loss) this.countdowns?.decoded(reception.listener, frame, outcome === 'received', slot);
        if (reception.isWanted) this.events.settled(frame, reception.listener, outcome, reception.signal);
        isAddresseeReached ||= reception.listener === frame.to;
      }
      if (!isAddresseeReached && frame.to >= 0 && this.isOurs[frame.to])
        this.events.settled(frame, frame.to, flight.cutSlot <= flight.lockSlot ? 'fault' : 'tooWeak', 0);
      this.events.ended(frame);
      this.spareFootprints.push(footprint);
    }
  }

  /** Silences the frames of nodes that have crashed. A radio that was locked onto one stays so until its planned end. */
  cut(isDown: Uint8Array, slot: number): void {
    const { announced, flying } = this;
    const waiting = announced.ids.slice(0, announced.length);
    announced.clear();
    for (const frame of waiting) if (!isDown[frame.sender]) this.announce(frame);
    const flights = flying.ids
      .slice(0, flying.length)
      .filter(({ frame }) => isDown[frame.sender] && frame.endSlot > slot);
    for (const flight of flights.sort((a, b) => a.frame.sender - b.frame.sender || a.frame.endSlot - b.frame.endSlot)) {
      this.receivers.remove(flight.frame, flight.footprint, slot);
      this.countdowns?.powerChanged(flight.footprint, -1, slot);
      this.sleepers?.frameChanged(flight.footprint, slot);
      flight.footprint.count = flight.footprint.farCount = 0;
      flight.cutSlot = Math.min(flight.cutSlot, slot);
    }
  }

  private start(frame: AirFrame): void {
    const { phy, tuning } = this.settings.radio;
    const footprint = this.spareFootprints.pop() ?? new Footprint(this.propagation.cellCount);
    const lockSlot = frame.startSlot + phy.lockDelaySlots(frame.tuning);
    const flight = { frame, footprint, receptions: [], lockSlot, cutSlot: NEVER };
    this.propagation.spread(frame.sender, frame.startSlot, footprint, powerRatio(frame.tuning, tuning), frame.tuning);
    this.receivers.add(frame, footprint, frame.startSlot);
    this.countdowns?.powerChanged(footprint, 1, frame.startSlot);
    if (lockSlot > frame.startSlot) this.sleepers?.frameChanged(footprint, frame.startSlot);
    this.locking.push(flight, lockSlot);
    this.flying.push(flight, frame.endSlot);
    this.events.started(frame);
  }

  private lock(flights: Flight[], slot: number): void {
    const { receivers } = this;
    const hasRivals = flights.length > 1;
    if (hasRivals) for (const { frame, footprint } of flights) receivers.offer(frame, footprint);
    for (const { frame, footprint, receptions } of flights)
      receivers.lock(frame, footprint, receptions, slot, hasRivals);
    if (this.sleepers) for (const { footprint } of flights) this.sleepers.frameChanged(footprint, slot);
    if (!this.countdowns) return;
    for (const { receptions } of flights) for (const { listener } of receptions) this.countdowns.locked(listener, slot);
  }

  /** One draw decides both whether the frame survives, and whether it would have with no other on the air. */
  private outcomeOf({ frame, cutSlot }: Flight, reception: Reception): FrameOutcome {
    const { listener, correctionPerSlot, loss } = reception;
    const { phy } = this.settings.radio;
    const slots = frame.endSlot - frame.startSlot - phy.safeSlots(frame.tuning);
    const cause = loss ?? (cutSlot < NEVER ? 'fault' : undefined);
    const logSurvival = cause ? Number.NEGATIVE_INFINITY : reception.logSurvival + slots * correctionPerSlot;
    if (logSurvival === 0) return 'received';
    const logDraw = Math.log(uniform(subkey(subkey(subkey(this.key, frame.startSlot), frame.sender), listener)));
    if (logDraw < logSurvival) return 'received';
    // Nobody asks why a frame was lost that only a backoff needed.
    if (!reception.isWanted) return 'collided';
    return logDraw < this.receivers.logSurvivalAlone(frame, reception) ? (cause ?? 'collided') : 'tooWeak';
  }
}

const bySender = (a: Flight, b: Flight): number => a.frame.sender - b.frame.sender;

function takeDue<Item>(queue: FlatQueue<Item>, slot: number): Item[] {
  const due: Item[] = [];
  while (queue.peekValue() === slot) due.push(queue.pop() as Item);
  return due;
}
