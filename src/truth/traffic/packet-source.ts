import type { Application } from '../../contracts/application.js';
import type { LocationService } from '../../contracts/batches/message.js';
import { EVERYONE, type OutgoingMessage } from '../../contracts/stack/stack.js';
import type { MessageBytes } from './message-bytes.js';
import type { Schedule } from './schedule.js';

/** Writes a packet node's messages, as bytes. Each comes with what the location service says of its destination. */
export class PacketSource implements Application<OutgoingMessage> {
  constructor(
    private readonly schedule: Schedule,
    private readonly messages: MessageBytes,
    private readonly locations: LocationService,
    /** Where nodes move, the nearest sink changes. */
    private readonly readdress?: (destination: number, slot: number) => number,
  ) {}

  get dueSlot(): number {
    return this.schedule.dueSlot;
  }

  create(slot: number): OutgoingMessage {
    const next = this.schedule.take();
    const destination = this.readdress?.(next.destination, slot) ?? next.destination;
    const { x, y } = destination === EVERYONE ? { x: 0, y: 0 } : this.locations.locate(destination, slot);
    return { destination, bytes: this.messages.write(next), x, y };
  }

  skipTo(slot: number): void {
    this.schedule.skipTo(slot);
  }
}

/** Pauses another source while its node holds the backlog. */
export class SaturatedSource implements Application<OutgoingMessage> {
  private isFull = false;

  constructor(
    private readonly source: PacketSource,
    private readonly backlog: number,
  ) {}

  get dueSlot(): number {
    return this.isFull ? Number.POSITIVE_INFINITY : this.source.dueSlot;
  }

  create(slot: number): OutgoingMessage {
    return this.source.create(slot);
  }

  skipTo(slot: number): void {
    this.source.skipTo(slot);
  }

  noteBacklog(messageCount: number, slot: number): void {
    this.isFull = messageCount >= this.backlog;
    if (!this.isFull) this.source.skipTo(slot + 1);
  }
}
