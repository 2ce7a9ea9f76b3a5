import type { Application } from '../node/ideal/state.js';
import type { Plan } from '../plan/plan.js';
import { NEVER, NOBODY } from '../protocol/frames.js';
import type { LocationService, Message } from '../protocol/message.js';
import { type Schedule, schedulesFor } from './schedule.js';

/** Writes a node's messages on the ideal radio. Each gets what the location service says of its destination. */
class Source implements Application {
  constructor(
    private readonly schedule: Schedule,
    private readonly locations: LocationService,
  ) {}

  get dueSlot(): number {
    return Math.min(NEVER, this.schedule.dueSlot) | 0;
  }

  create(slot: number): Message {
    const { stream, sequence, destination } = this.schedule.take();
    const { x, y, locatedSlot } = this.locations.locate(destination, slot);
    return {
      stream,
      sequence,
      destination,
      x,
      y,
      locatedSlot,
      bornSlot: slot,
      hops: 0,
      from: NOBODY,
      detour: undefined,
    };
  }

  skipTo(slot: number): void {
    this.schedule.skipTo(slot);
  }
}

/** The application of each node, by address; undefined for one that sends nothing of its own. */
export function applicationsFor(plan: Plan, locations: LocationService): (address: number) => Application | undefined {
  const scheduleOf = schedulesFor(plan);
  return (address) => {
    const schedule = scheduleOf(address);
    return schedule && new Source(schedule, locations);
  };
}
