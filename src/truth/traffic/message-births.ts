import type { MessageId } from './message-bytes.js';
import { type Stream, streamsFor, type TrafficPlan } from './schedule.js';

/** One due time in so many is kept. The others are added up again from it. */
const KEPT_EVERY = 16;

/** When each message was made. That follows from its tag and the seed, so every shard can tell, and keeps no list. */
export class MessageBirths {
  readonly lifetimeSlots: number;
  private readonly streamOf: (number: number) => Stream | undefined;
  private readonly known: ({ stream: Stream; dueTimes: number[] } | undefined)[] = [];

  constructor(plan: TrafficPlan) {
    const { traffic } = plan.scenario;
    this.lifetimeSlots = (traffic.model !== 'none' && traffic.lifetimeSlots) || Number.POSITIVE_INFINITY;
    this.streamOf = streamsFor(plan);
  }

  /** Of the first of these that has been made. */
  ageSlots(ids: readonly MessageId[], slot: number): number | undefined {
    for (const id of ids) {
      const bornSlot = this.bornSlot(id, slot);
      if (bornSlot !== undefined) return slot - bornSlot;
    }
    return undefined;
  }

  /** Undefined for a message that has not been made by `slot`. */
  private bornSlot({ stream: number, sequence }: MessageId, slot: number): number | undefined {
    const stream = this.known[number]?.stream ?? this.streamOf(number);
    if (!stream || sequence >= stream.count) return undefined;
    this.known[number] ??= { stream, dueTimes: [stream.dueTime] };
    const { dueTimes } = this.known[number];
    const nearest = Math.min(Math.floor(sequence / KEPT_EVERY), dueTimes.length - 1);
    let dueTime = dueTimes[nearest];
    for (let next = nearest * KEPT_EVERY + 1; next <= sequence && dueTime < slot + 1; next++) {
      dueTime += stream.gapAfter(next);
      if (next % KEPT_EVERY === 0) dueTimes[next / KEPT_EVERY] = dueTime;
    }
    return dueTime < slot + 1 ? Math.floor(dueTime) : undefined;
  }
}
