/** What a trace holds of some messages, step by step. Nodes are named by id. */

import type { FrameOutcome } from '../../truth/broker/packet/frame.js';
import type {
  CustodyRecord,
  FrameRecord,
  MessageRecord,
  ReceptionRecord,
  StateRecord,
  TraceRecord,
} from './records.js';

/** A frame's end at one node. */
export interface Arrival {
  node: string;
  outcome: FrameOutcome;
  signalDbm: number | null;
  /** Why the node was deaf, if it was not sending. */
  state?: 'off' | 'asleep';
}

interface AtNode<Event> {
  event: Event;
  slot: number;
  node: string;
}

export interface SentStep extends AtNode<'sent'> {
  /** Null for everyone. */
  to: string | null;
  arrivals: Arrival[];
  /** What became of the acknowledgement, if there was one. */
  ack?: FrameOutcome;
}

export type MessageStep =
  | AtNode<'generated' | 'delivered' | 'crashed'>
  | (AtNode<'dropped'> & { cause?: string })
  | (AtNode<'relayed'> & { from: string })
  | SentStep;

export interface Story {
  /** Missing if the trace does not hold the message's start. */
  source?: string;
  destination?: string;
  /** In place of a destination. */
  audience?: CustodyRecord['audience'];
  steps: MessageStep[];
  /** Frames that are left out of `steps` for want of room. */
  omittedFrames: number;
}

export interface StoryRequest {
  /** Each with the node whose frames matter most, if there is one. They get as much room again. */
  messages: ReadonlyMap<string, string | undefined>;
  /** Chooses more of them as they are made. */
  wants?(record: CustodyRecord): boolean;
  /** The frames and arrivals that one story may have. */
  room?: number;
}

type Carried = [story: Story, step: SentStep, isKept: boolean];

/** Takes a trace's records in order. */
export class StoryTeller {
  private readonly stories = new Map<string, Story>();
  private readonly used = new Map<Story, number>();
  /** By sender: its last data frame, as a step of each message in it. */
  private readonly lastFrames = new Map<number, { slot: number; steps: Carried[] }>();
  /** By node: the messages that it was handed, and has not been seen to pass on. */
  private readonly held = new Map<number, Set<Story>>();
  /** By message: the hops that it has made, as "sender listener". */
  private readonly hops = new Map<Story, Set<string>>();
  /** By node: the sender of the last frame for it that arrived. */
  private readonly lastSenders = new Map<number, number>();
  private readonly states = new Map<number, string>();

  constructor(
    private readonly ids: readonly string[],
    private readonly request: StoryRequest,
  ) {}

  read(record: TraceRecord): void {
    if (record.type === 'custody' || record.type === 'message') this.noteCustody(record);
    else if (record.type === 'frame' && !record.isAck) this.noteFrame(record);
    else if (record.type === 'reception') this.noteArrival(record);
    else if (record.type === 'state') this.noteState(record);
  }

  finish(): Map<string, Story> {
    for (const { steps } of this.stories.values()) steps.sort((a, b) => a.slot - b.slot);
    return this.stories;
  }

  private storyOf(message: string, isWanted = this.request.messages.has(message)): Story | undefined {
    if (isWanted && !this.stories.has(message)) this.stories.set(message, { steps: [], omittedFrames: 0 });
    return this.stories.get(message);
  }

  private noteCustody(record: CustodyRecord | MessageRecord): void {
    const { ids } = this;
    const { slot, event, message, cause, destination } = record;
    const isNew = record.type === 'custody' && event === 'generated';
    const story = this.storyOf(message) ?? this.storyOf(message, isNew && Boolean(this.request.wants?.(record)));
    if (!story) return;
    const node = ids[record.node];
    if (destination !== undefined) story.destination = ids[destination];
    if (record.type === 'custody' && record.audience) story.audience = record.audience;
    if (record.type === 'message') story.source = ids[record.source];
    else if (isNew) story.source = node;
    if (record.type === 'message' && record.from !== undefined)
      story.steps.push({ event: 'relayed', slot, node, from: ids[record.from] });
    if (event === 'dropped') story.steps.push({ event, slot, node, cause });
    else if (event !== 'relayed') story.steps.push({ event, slot, node });
    if (isNew) this.heldBy(record.node).add(story);
    else this.heldBy(record.node).delete(story);
  }

  private noteFrame({ slot, node, to, messages }: Pick<FrameRecord, 'slot' | 'node' | 'to' | 'messages'>): void {
    const { ids } = this;
    const { room = Number.POSITIVE_INFINITY } = this.request;
    const steps: Carried[] = [];
    for (const message of messages) {
      const story = this.storyOf(message);
      if (!story) continue;
      const step: SentStep = { event: 'sent', slot, node: ids[node], to: to === null ? null : ids[to], arrivals: [] };
      const ownRoom = this.request.messages.get(message) === step.node ? 2 * room : room;
      const isKept = (this.used.get(story) ?? 0) < ownRoom;
      if (!isKept) story.omittedFrames++;
      else {
        story.steps.push(step);
        this.spend(story);
      }
      steps.push([story, step, isKept]);
      if (to === null) this.heldBy(node).delete(story);
    }
    this.lastFrames.set(node, { slot, steps });
  }

  private noteArrival(record: ReceptionRecord): void {
    const { node, from, startSlot, isAck, isBroadcast, outcome, signalDbm, messages } = record;
    if (isAck) {
      // One that a stack sends raw reaches everyone, and answers the last frame that the stack got.
      if (isBroadcast && (this.lastSenders.get(from) ?? node) !== node) return;
      for (const [, step] of this.lastFrames.get(node)?.steps ?? [])
        if (step.to === this.ids[from] && step.arrivals.every((end) => end.outcome === 'received'))
          step.ack ??= outcome;
      return;
    }
    if (outcome === 'received' && !isBroadcast) this.lastSenders.set(node, from);
    // The sender may not be traced.
    if (this.lastFrames.get(from)?.slot !== startSlot)
      this.noteFrame({ slot: startSlot, node: from, to: isBroadcast ? null : node, messages });
    const state = this.states.get(node);
    const excuse = outcome === 'deaf' && (state === 'off' || state === 'asleep') && ({ state } as const);
    for (const [story, step, isKept] of this.lastFrames.get(from)?.steps ?? []) {
      step.arrivals.push({ node: this.ids[node], outcome, signalDbm, ...excuse });
      if (isKept) this.spend(story);
      if (outcome === 'received' && !isBroadcast) this.handOver(story, from, node);
    }
  }

  /** A repeat makes no holder: the sender has handed it over before, and has not got it back since. */
  private handOver(story: Story, from: number, node: number): void {
    const hops = this.hops.get(story) ?? new Set();
    const isRepeat = !this.heldBy(from).delete(story) && hops.has(`${from} ${node}`);
    this.hops.set(story, hops.add(`${from} ${node}`));
    const hasDelivered = story.steps.some((step) => step.event === 'delivered' && step.node === this.ids[node]);
    if (!isRepeat && !hasDelivered) this.heldBy(node).add(story);
  }

  private noteState({ slot, node, state }: StateRecord): void {
    this.states.set(node, state);
    if (state !== 'off') return;
    for (const story of this.heldBy(node)) story.steps.push({ event: 'crashed', slot, node: this.ids[node] });
    this.held.delete(node);
  }

  private spend(story: Story): void {
    this.used.set(story, (this.used.get(story) ?? 0) + 1);
  }

  private heldBy(node: number): Set<Story> {
    return this.held.get(node) ?? (this.held.set(node, new Set()).get(node) as Set<Story>);
  }
}
