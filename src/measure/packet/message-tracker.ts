import { messageKey } from '../../protocol/message.js';
import type { Rows } from '../../protocol/rows.js';
import type { MessageId } from '../../traffic/message-bytes.js';
import { PACKET_DROP_CAUSES, type PacketDropCause } from './result.js';
import { EVENT, EVENT_KIND } from './tallies.js';

/** A node that a message has reached, and how it got there. */
export interface Stop {
  node: number;
  hops: number;
  previous: Stop | undefined;
  /** Whether the frame was for this node alone. */
  isAddressed: boolean;
  /** Whether the node has had the message before, and so may take this for a copy. */
  isReturn: boolean;
  /** The frame was not addressed, and a copy came later by more hops. Which of them the stack took cannot be seen. */
  hasLongerWay?: boolean;
}

/** Where and when a copy was seen, and what its fate is if no more news comes. */
export interface News {
  last: Stop;
  lastSlot: number;
  fate: PacketDropCause;
}

/** Its news is that of its farthest copy. */
export interface TrackedMessage extends MessageId, News {
  source: number;
  destination: number;
  bornSlot: number;
  stops: Map<number, Stop>;
  /** The last copy that a node gave up. */
  lastDrop: News | undefined;
  /** It reached its destination after its lifetime. No later news changes that. */
  isLate: boolean;
}

/** Stacks discard a copy without a word. Then the message ended where another copy was given up. */
export function lastNewsOf(message: TrackedMessage): News {
  return (message.fate === 'unreported' && message.last.isReturn && message.lastDrop) || message;
}

export interface TrackerEvents {
  generated(message: TrackedMessage): void;
  /** `arrival` is undefined if no frame showed the message coming, as when a stack encrypts it. */
  delivered(message: TrackedMessage, slot: number, arrival: Stop | undefined): void;
}

/**
 * Follows messages by their tags. A stack may copy, hold or drop one without a word, so unlike the ideal radio's ledger
 * this cannot count copies: it keeps what was last seen of each message, until that is delivered.
 */
export class MessageTracker {
  readonly undelivered = new Map<number, TrackedMessage>();
  readonly badDeliveries = { corrupt: 0, forged: 0, misplaced: 0, duplicate: 0 };
  firstBadDelivery: { node: number; slot: number } | undefined;
  /** By stream: how many sequence numbers it has used. */
  private readonly issued: number[] = [];

  constructor(
    private readonly lifetimeSlots: number,
    private readonly destinationOf: (id: MessageId) => number,
    private readonly events: TrackerEvents,
  ) {}

  /** Applies all shards' events for some whole slots. */
  apply(events: Rows): void {
    const { cells } = events;
    for (const row of events.sorted()) {
      const [slot, kind, node] = [cells[row + EVENT.slot], cells[row + EVENT.kind], cells[row + EVENT.node]];
      const id = { stream: cells[row + EVENT.stream], sequence: cells[row + EVENT.sequence] };
      if (kind === EVENT_KIND.crashed) this.crash(node, slot);
      else if (kind === EVENT_KIND.generated) this.generate(id, node, cells[row + EVENT.detail], slot);
      else if (kind === EVENT_KIND.delivered) this.deliver(id, node, slot);
      else if (kind === EVENT_KIND.corrupted) this.refuse('corrupt', node, slot);
      else if (kind === EVENT_KIND.forged) this.refuse('forged', node, slot);
      else this.follow(this.undelivered.get(messageKey(id)), kind, node, cells[row + EVENT.detail], slot);
    }
  }

  private generate({ stream, sequence }: MessageId, source: number, destination: number, bornSlot: number): void {
    const last = { node: source, hops: 0, previous: undefined, isAddressed: false, isReturn: false };
    const stops = new Map<number, Stop>().set(source, last);
    const message: TrackedMessage = {
      stream,
      sequence,
      source,
      destination,
      bornSlot,
      stops,
      last,
      lastSlot: bornSlot,
      fate: 'unreported',
      lastDrop: undefined,
      isLate: false,
    };
    this.issued[stream] = sequence + 1;
    this.undelivered.set(messageKey(message), message);
    this.events.generated(message);
  }

  private follow(message: TrackedMessage | undefined, kind: number, node: number, detail: number, slot: number): void {
    if (!message || message.isLate) return;
    const { stops } = message;
    if (kind === EVENT_KIND.received || kind === EVENT_KIND.heard) {
      const isAddressed = kind === EVENT_KIND.received;
      const previous = stops.get(detail);
      const known = stops.get(node);
      if (known && !known.isAddressed && previous && previous.hops >= known.hops) known.hasLongerWay = true;
      // A message may come back to a node, as on its way around a void, but a repeat or an echo is no new hop.
      if (!previous || (known && (!isAddressed || (known.isAddressed && known.previous === previous)))) return;
      stops.set(node, { node, hops: previous.hops + 1, previous, isAddressed, isReturn: known !== undefined });
      if (isAddressed) this.see(message, node, slot, 'unreported');
    } else if (kind === EVENT_KIND.dropped) {
      const [last, fate] = [stops.get(node), PACKET_DROP_CAUSES[detail]];
      if (last) message.lastDrop = { last, lastSlot: slot, fate };
      this.see(message, node, slot, fate);
    } else this.see(message, node, slot, kind === EVENT_KIND.sent ? 'frameLost' : 'notRelayed');
  }

  private see(message: TrackedMessage, node: number, slot: number, fate: PacketDropCause): void {
    const stop = message.stops.get(node);
    if (!stop || stop.hops < message.last.hops) return;
    [message.last, message.lastSlot, message.fate] = [stop, slot, fate];
  }

  private crash(node: number, slot: number): void {
    for (const message of this.undelivered.values()) {
      if (message.last.node === node && message.fate === 'unreported')
        [message.lastSlot, message.fate] = [slot, 'crashed'];
    }
  }

  private deliver(id: MessageId, node: number, slot: number): void {
    const message = this.undelivered.get(messageKey(id));
    if (id.sequence >= (this.issued[id.stream] ?? 0)) this.refuse('forged', node, slot);
    else if (node !== this.destinationOf(id)) this.refuse('misplaced', node, slot);
    else if (!message || message.isLate) this.badDeliveries.duplicate++;
    else if (slot - message.bornSlot > this.lifetimeSlots) this.expire(message, slot);
    else {
      this.undelivered.delete(messageKey(id));
      this.events.delivered(message, slot, message.stops.get(node));
    }
  }

  private expire(message: TrackedMessage, slot: number): void {
    const last = message.stops.get(message.destination) ?? { ...message.last, node: message.destination };
    [message.last, message.lastSlot, message.fate, message.isLate] = [last, slot, 'expired', true];
  }

  private refuse(kind: 'corrupt' | 'forged' | 'misplaced', node: number, slot: number): void {
    this.badDeliveries[kind]++;
    this.firstBadDelivery ??= { node, slot };
  }
}
