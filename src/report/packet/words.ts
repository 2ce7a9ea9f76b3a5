/** What became of frames and messages, in words. The page, its script and the terminal all use these. */

import type { Undelivered } from '../../measure/packet/result.js';
import type { Arrival, MessageStep } from '../../measure/trace/message-story.js';
import type { FrameOutcome } from '../../truth/broker/packet/frame.js';
import { DROP_CAUSES, fixed, plural, significant } from '../format.js';
import { type NameOf, shortNames } from '../short-names.js';

export type Fate = Undelivered['fate'];

/** `cause` goes on from a sentence that names the message's last place. */
export const FATES: Record<Fate, { label: string; cause: string }> = {
  noRoute: { label: 'no route', cause: 'The stack there knew no route to the destination, and gave it up.' },
  hopLimit: { label: 'hop limit', cause: 'It had made as many hops as the stack allows.' },
  bufferFull: { label: 'queue full', cause: 'The MAC’s queue there, or the stack’s own buffer, had no room for it.' },
  expired: { label: 'too old', cause: 'It had grown too old.' },
  noAck: {
    label: 'no acknowledgement',
    cause: 'The MAC there ran out of retries with no acknowledgement, and it was not sent again.',
  },
  channelBusy: {
    label: 'channel busy',
    cause: 'The MAC there found the channel busy at every try, and gave its frame up.',
  },
  agent: { label: 'dropped by the routing code', cause: 'The routing code there chose to drop it.' },
  crashed: { label: 'holder crashed', cause: 'That node crashed while it held the message.' },
  frameLost: { label: 'frame lost', cause: 'The last frame with it did not arrive.' },
  notRelayed: { label: 'not relayed', cause: 'It was broadcast from there, and no node that heard it passed it on.' },
  unreported: {
    label: 'vanished in a stack',
    cause: 'The stack there took it and reported no drop. It may still hold it, or have sent it on encrypted.',
  },
  inNetwork: { label: 'still on its way', cause: 'It was still waiting or on the air when the run ended.' },
};

export const OUTCOMES: Record<FrameOutcome, { label: string; meaning: string }> = {
  received: { label: 'received', meaning: 'It arrived whole.' },
  tooWeak: { label: 'too weak', meaning: 'Noise alone was enough to lose it.' },
  collided: { label: 'collided', meaning: 'Other frames, or a jammer, drowned it.' },
  receiverBusy: { label: 'receiver busy', meaning: 'The receiver was locked onto another frame.' },
  deaf: { label: 'receiver deaf', meaning: 'The receiver was sending, turning around, asleep or off.' },
  fault: { label: 'lost to a fault', meaning: 'A fault of the scenario took it.' },
};

const MAX_NAMED_NODES = 8;

const NAME_LETTERS = 24;

/** In place of a fate, which would only say where the message waited. */
export const UNHEARD_LABEL = 'source cut off';

export const nodeNames = (ids: Iterable<string>): NameOf => shortNames(ids, NAME_LETTERS);

/** A moment of the run, to the microsecond. */
export const clockOf = (seconds: number): string => `${fixed(seconds, 6)} s`;

export function durationOf(seconds: number | null): string {
  if (seconds === null) return significant(null);
  return seconds > 0 && seconds < 1 ? `${significant(1000 * seconds, 3)} ms` : `${significant(seconds, 3)} s`;
}

export function outcomeOf({ outcome, state }: Pick<Arrival, 'outcome' | 'state'>): string {
  if (state === undefined) return OUTCOMES[outcome].label;
  return state === 'off' ? 'receiver crashed' : 'receiver asleep';
}

/** The nodes with each outcome. */
export function byOutcome(arrivals: Arrival[]): [outcome: string, nodes: string[]][] {
  const nodes = new Map<string, string[]>([[OUTCOMES.received.label, []]]);
  for (const arrival of arrivals)
    nodes.set(outcomeOf(arrival), [...(nodes.get(outcomeOf(arrival)) ?? []), arrival.node]);
  return [...nodes].filter(([, { length }]) => length > 0);
}

/** What the step's node did, and what came of it. */
export function describeStep(step: MessageStep, nameOf: NameOf): [deed: string, outcome: string] {
  switch (step.event) {
    case 'generated':
      return ['made it', ''];
    case 'delivered':
      return ['delivered it', ''];
    case 'crashed':
      return ['crashed', ''];
    case 'relayed':
      return [`took it from ${nameOf(step.from)}`, ''];
    case 'dropped': {
      const cause = step.cause ?? '';
      const deed = cause === 'noAck' || cause === 'channelBusy' ? 'failed to send it' : 'gave it up';
      return [deed, FATES[cause as Fate]?.label ?? DROP_CAUSES[cause] ?? cause];
    }
    case 'sent': {
      if (step.to === null) return ['broadcast it', describeBroadcast(step.arrivals, nameOf)];
      const [arrival] = step.arrivals;
      if (!arrival) return [`sent it to ${nameOf(step.to)}`, 'its end is not in the trace'];
      const power = arrival.signalDbm === null || arrival.state ? '' : ` at ${fixed(arrival.signalDbm, 1)} dBm`;
      const ack =
        step.ack === 'received' ? ', acknowledged' : step.ack && `; acknowledgement: ${OUTCOMES[step.ack].label}`;
      return [`sent it to ${nameOf(step.to)}`, outcomeOf(arrival) + power + (ack ?? '')];
    }
  }
}

function describeBroadcast(arrivals: Arrival[], nameOf: NameOf): string {
  const listOf = (nodes: string[]): string =>
    nodes.length > MAX_NAMED_NODES ? plural(nodes.length, 'node') : nodes.map(nameOf).join(', ');
  const parts = byOutcome(arrivals).map(([outcome, nodes]) => `${outcome}: ${listOf(nodes)}`);
  return parts.join('; ') || 'it reached no node';
}
