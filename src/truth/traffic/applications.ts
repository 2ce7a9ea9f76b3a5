import type { Application } from '../../contracts/application.js';
import { NEVER, NOBODY } from '../../contracts/batches/frames.js';
import type { LocationService, Message } from '../../contracts/batches/message.js';
import { type Schedule, schedulesFor, type TrafficPlan } from './schedule.js';

/** Writes a node's messages on the ideal radio. Each gets what the location service says of its destination. */
class Source implements Application<Message> {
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
export function applicationsFor(
  plan: TrafficPlan,
  locations: LocationService,
): (address: number) => Application<Message> | undefined {
  const scheduleOf = schedulesFor(plan);
  return (address) => {
    const schedule = scheduleOf(address);
    return schedule && new Source(schedule, locations);
  };
}
