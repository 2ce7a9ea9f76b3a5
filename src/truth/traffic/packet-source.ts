import type { Application } from '../../contracts/application.js';
import type { LocationService } from '../../contracts/batches/message.js';
import type { OutgoingMessage } from '../../contracts/stack/stack.js';
import type { MessageBytes } from './message-bytes.js';
import type { Schedule } from './schedule.js';

/** Writes a packet node's messages, as bytes. Each comes with what the location service says of its destination. */
export class PacketSource implements Application<OutgoingMessage> {
  constructor(
    private readonly schedule: Schedule,
    private readonly messages: MessageBytes,
    private readonly locations: LocationService,
  ) {}

  get dueSlot(): number {
    return this.schedule.dueSlot;
  }

  create(slot: number): OutgoingMessage {
    const next = this.schedule.take();
    const { x, y } = this.locations.locate(next.destination, slot);
    return { destination: next.destination, bytes: this.messages.write(next), x, y };
  }

  skipTo(slot: number): void {
    this.schedule.skipTo(slot);
  }
}
