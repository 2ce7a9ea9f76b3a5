import { messageKey } from '../../contracts/batches/message.js';
import type { Rows } from '../../contracts/batches/rows.js';
import { endsAt } from '../../contracts/toolkit/sinks.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import type { MessageId } from '../../truth/traffic/message-bytes.js';
import { MessageArchive } from './message-archive.js';
import { hasCrossed, type Stop, type TrackedMessage } from './message-track.js';
import { PACKET_DROP_CAUSES, type PacketDropCause } from './result.js';
import { EVENT, EVENT_KIND } from './tallies.js';

/** A message is archived when it has had no part in this many events, or at most in twice as many. */
const QUIET_EVENTS = { least: 2 ** 14, perNode: 64 };

export const quietEventsFor = (nodeCount: number): number =>
  Math.max(QUIET_EVENTS.least, QUIET_EVENTS.perNode * nodeCount);

export interface TrackerEvents {
  generated(message: TrackedMessage): void;
  /** A unicast has brought a message to its addressee, and is no repeat. */
  hopped?(from: number, to: number, slot: number): void;
  /** `arrival` is undefined if no frame showed the message coming, as when a stack encrypts it. */
  delivered(message: TrackedMessage, slot: number, arrival: Stop | undefined, node: number): void;
}

/** Who may deliver a message for one of several sinks, or for everyone. */
export interface Audience {
  sinks: readonly number[];
  nodeCount: number;
}

/**
 * Follows messages by their tags. A stack may copy, hold or drop one without a word, so unlike the ideal radio's ledger
 * this cannot count copies: it keeps what was last seen of each message, until that is delivered.
 */
export class MessageTracker {
  readonly badDeliveries = { corrupt: 0, forged: 0, misplaced: 0, duplicate: 0 };
  firstBadDelivery: { node: number; slot: number } | undefined;
  /** The keys of the messages that have gone round a loop. */
  readonly looped = new Set<number>();
  /** By stream: how many sequence numbers it has used. */
  private readonly issued: number[] = [];
  /** The undelivered messages: those in the news of this round of events, those in the last round's, and the rest. */
  private recent = new Map<number, TrackedMessage>();
  private earlier = new Map<number, TrackedMessage>();
  private readonly archive = new MessageArchive();
  private eventCount = 0;
  /** By node, in order. */
  private readonly crashSlots: number[][] = [];

  constructor(
    readonly lifetimeSlots: number,
    private readonly destinationOf: (id: MessageId) => number,
    private readonly events: TrackerEvents,
    private readonly quietEvents: number,
    private readonly audience: Audience = { sinks: [], nodeCount: 0 },
  ) {}

  /** In no order. */
  *undelivered(): Generator<TrackedMessage> {
    for (const messages of [this.archive, this.earlier.values(), this.recent.values()])
      for (const message of messages) yield this.afterCrashes(message);
  }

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
      else this.follow(this.recall(id), kind, node, cells[row + EVENT.detail], slot);
      if (++this.eventCount % this.quietEvents === 0) this.archiveQuiet();
    }
  }

  private archiveQuiet(): void {
    this.archive.add(this.earlier.values());
    [this.earlier, this.recent] = [this.recent, new Map()];
  }

  /** Undefined for a message that was delivered, or never made. */
  private recall(id: MessageId): TrackedMessage | undefined {
    const key = messageKey(id);
    let message = this.recent.get(key);
    if (!message) {
      message = this.earlier.get(key) ?? this.archive.take(id);
      if (!message) return undefined;
      this.earlier.delete(key);
      this.recent.set(key, message);
    }
    return this.afterCrashes(message);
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
    this.recent.set(messageKey(message), message);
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
      if (!isAddressed) return;
      if (known && hasCrossed(previous, detail, node)) this.looped.add(messageKey(message));
      this.see(message, node, slot, 'unreported');
      this.events.hopped?.(detail, node, slot);
    } else if (kind === EVENT_KIND.split) {
      message.isSplit = true;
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
    this.crashSlots[node] ??= [];
    this.crashSlots[node].push(slot);
  }

  /** A message that went into a stack was lost in that node's next crash. A crash is the last event of its slot. */
  private afterCrashes(message: TrackedMessage): TrackedMessage {
    const slots = message.fate === 'unreported' ? this.crashSlots[message.last.node] : undefined;
    if (!slots) return message;
    const next = slots.findLastIndex((slot) => slot < message.lastSlot) + 1;
    if (next < slots.length) [message.lastSlot, message.fate] = [slots[next], 'crashed'];
    return message;
  }

  private deliver(id: MessageId, node: number, slot: number): void {
    const [message, destination] = [this.recall(id), this.destinationOf(id)];
    const isHere = destination === EVERYONE || endsAt({ address: node, sinks: this.audience.sinks }, destination);
    if (id.sequence >= (this.issued[id.stream] ?? 0)) this.refuse('forged', node, slot);
    else if (!isHere) this.refuse('misplaced', node, slot);
    else if (!message || message.isLate) this.badDeliveries.duplicate++;
    else if (destination === EVERYONE) this.serve(message, node, slot);
    else if (slot - message.bornSlot > this.lifetimeSlots) this.expire(message, node, slot);
    else {
      this.recent.delete(messageKey(id));
      this.events.delivered(message, slot, message.stops.get(node), node);
    }
  }

  /** A message for everyone is followed until each other node has had it in time. */
  private serve(message: TrackedMessage, node: number, slot: number): void {
    message.served ??= new Map();
    const { served, source, bornSlot, stops } = message;
    if (node === source || served.has(node)) return void this.badDeliveries.duplicate++;
    const isLate = slot - bornSlot > this.lifetimeSlots;
    served.set(node, isLate ? 'late' : 'inTime');
    if (isLate) return;
    this.events.delivered(message, slot, stops.get(node), node);
    if (served.size === this.audience.nodeCount - 1) this.recent.delete(messageKey(message));
  }

  private expire(message: TrackedMessage, node: number, slot: number): void {
    const last = message.stops.get(node) ?? { ...message.last, node };
    [message.last, message.lastSlot, message.fate, message.isLate] = [last, slot, 'expired', true];
  }

  private refuse(kind: 'corrupt' | 'forged' | 'misplaced', node: number, slot: number): void {
    this.badDeliveries[kind]++;
    this.firstBadDelivery ??= { node, slot };
  }
}
