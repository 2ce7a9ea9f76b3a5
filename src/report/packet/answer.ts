/** "Why did this message not arrive?", from what the result and the trace know of it. */

import type { NodeResult, Undelivered } from '../../measure/packet/result.js';
import { unlistedCountOf } from '../../measure/packet/undelivered.js';
import type { PacketRunResult } from '../../measure/result.js';
import type { Arrival, MessageStep, Story } from '../../measure/trace/message-story.js';
import { plural, whole } from '../format.js';
import type { NameOf } from '../short-names.js';
import { isForecastSplit, unheardSources } from '../weak-spots.js';
import { byOutcome, clockOf, durationOf, FATES, type Fate, nodeNames } from './words.js';

export interface ExplainedMessage {
  message: string;
  /** Null where neither the result nor the trace says. */
  source: string | null;
  destination: string | null;
  bornSeconds: number | null;
  /** Unknown: there is no result that lists it, and the trace does not show it arriving. */
  fate: Fate | 'delivered' | 'unknown';
  /** Present if nobody hears its source. */
  isUnheard?: true;
  /** Where its farthest copy was last seen, and when. */
  last: { node: string; seconds: number } | null;
  /** Sentences, the most telling first. */
  answer: string[];
  /** Empty without a trace. */
  steps: MessageStep[];
  omittedFrames: number;
}

/** What the result says of all messages alike. */
interface Background {
  nameOf: NameOf;
  nodeOf(id: string): NodeResult | undefined;
  /** Whether the result lists every undelivered message, so that any other has arrived. */
  isListWhole: boolean;
  isSplit: boolean;
  /** Where there are several. */
  sinks: string[];
  unheard: ReadonlySet<string>;
}

export function backgroundOf(result: PacketRunResult | undefined, ids: string[]): Background {
  const perNode = new Map(result?.perNode.map((node) => [node.id, node]));
  return {
    nameOf: nodeNames(result ? perNode.keys() : ids),
    nodeOf: (id) => perNode.get(id),
    isListWhole: result !== undefined && unlistedCountOf(result) === 0,
    isSplit: result !== undefined && isForecastSplit(result),
    sinks: result?.sinks ?? [],
    unheard: result ? unheardSources(result) : new Set(),
  };
}

export interface Evidence extends Background {
  slotSeconds: number;
  undelivered?: Undelivered;
  story?: Story;
  /** Whether the trace has every node and slot, so that what it lacks did not happen. */
  isTraceWhole: boolean;
}

/** With these fates a message may well have been heard, or be waiting, beyond its last place. */
const UNSETTLED_FATES: Fate[] = ['notRelayed', 'inNetwork', 'unreported'];
const FATES_OF_A_LONE_NODE: Fate[] = ['noRoute', 'unreported', 'inNetwork', 'bufferFull', 'expired'];

export function explain(message: string, evidence: Evidence): ExplainedMessage {
  const { undelivered, story, slotSeconds, nameOf } = evidence;
  const { steps = [], omittedFrames = 0 } = story ?? {};
  if (undelivered) {
    const { source, destination, bornSeconds, fate, lastNode, lastSeconds } = undelivered;
    const isUnheard = evidence.unheard.has(source);
    const frames = story ? framesOf(undelivered, story, evidence) : [];
    const answer = isUnheard
      ? [unheardSourceOf(undelivered, evidence), lastPlaceOf(undelivered, nameOf), ...frames]
      : [lastPlaceOf(undelivered, nameOf), FATES[fate].cause, ...frames, ...circumstancesOf(undelivered, evidence)];
    if (undelivered.missed) answer.unshift(missedNodesOf(undelivered.missed, nameOf));
    const last = { node: lastNode, seconds: lastSeconds };
    return {
      message,
      source,
      destination,
      bornSeconds,
      fate,
      ...(isUnheard && { isUnheard }),
      last,
      answer,
      steps,
      omittedFrames,
    };
  }
  const { source = null, audience, destination = audience ?? null } = story ?? {};
  const born = steps.find(({ event }) => event === 'generated');
  const arrivals = steps.filter(({ event, node }) => event === 'delivered' && node === (story?.destination ?? node));
  const arrival = arrivals.at(audience === 'everyone' ? -1 : 0);
  const place =
    arrival && audience
      ? ` at ${audience === 'everyone' ? 'the last node traced' : 'the sink'}, ${nameOf(arrival.node)},`
      : '';
  const final = arrival ?? steps.at(-1);
  const last = final ? { node: final.node, seconds: final.slot * slotSeconds } : null;
  const delay = born && arrival ? `, ${durationOf((arrival.slot - born.slot) * slotSeconds)} after it was made` : '';
  const answer = arrival
    ? [`It arrived${place} at ${clockOf(arrival.slot * slotSeconds)}${delay}.`]
    : [
        evidence.isListWhole
          ? 'It arrived, but that step is not in the trace.'
          : 'The trace does not show it arriving.',
      ];
  const bornSeconds = born ? born.slot * slotSeconds : null;
  const fate = arrival || evidence.isListWhole ? 'delivered' : 'unknown';
  return { message, source, destination, bornSeconds, fate, last, answer, steps, omittedFrames };
}

function missedNodesOf({ count, nodes }: NonNullable<Undelivered['missed']>, nameOf: NameOf): string {
  const rest = count > nodes.length ? ` and ${whole(count - nodes.length)} more` : '';
  return `It missed ${plural(count, 'node')}: ${nodes.map(nameOf).join(', ')}${rest}.`;
}

function unheardSourceOf({ source }: Undelivered, { nameOf, nodeOf }: Evidence): string {
  const { generated = 0, received = 0 } = nodeOf(source) ?? {};
  const hearing =
    received > 0 ? ' outside its own part of a split network' : ', which received no frame after the warm-up';
  return `Nobody hears its source${hearing}. Node ${nameOf(source)} delivered 0 of ${plural(generated, 'message')}.`;
}

function lastPlaceOf({ lastNode, lastSeconds, hops, fate }: Undelivered, nameOf: NameOf): string {
  const [node, time] = [nameOf(lastNode), clockOf(lastSeconds)];
  if (hops > 0) return `It was last seen at node ${node}, after ${plural(hops, 'hop')}, at ${time}.`;
  return UNSETTLED_FATES.includes(fate)
    ? `It was last seen at its source, node ${node}, at ${time}.`
    : `It never got beyond its source, node ${node}, where it was last seen at ${time}.`;
}

function framesOf(
  { lastNode, destination, missed }: Undelivered,
  story: Story,
  { isTraceWhole, nameOf, sinks }: Evidence,
): string[] {
  const frames = story.steps.filter((step) => step.event === 'sent');
  const isAllKnown = isTraceWhole && story.omittedFrames === 0;
  if (frames.length === 0) return isAllKnown ? ['No frame on the air ever showed it.'] : [];
  const tally = (arrivals: Arrival[]): string =>
    byOutcome(arrivals)
      .map(([outcome, { length }]) => `${whole(length)} × ${outcome}`)
      .join(', ');
  const unicasts = frames.filter(({ node, to }) => node === lastNode && to !== null);
  const lastTries = unicasts.flatMap(({ arrivals }) => arrivals);
  if (lastTries.length > 0) {
    const addressees = [...new Set(lastTries.map(({ node }) => nameOf(node)))].join(', ');
    return [`Its frames from there to ${addressees}: ${tally(lastTries)}.`];
  }
  const ends = missed?.nodes ?? (story.audience === 'any sink' ? sinks : [destination]);
  const target = missed ? 'the nodes named' : story.audience ? 'a sink' : 'its destination';
  const atEnd = frames.flatMap(({ arrivals }) => arrivals.filter(({ node }) => ends.includes(node)));
  if (atEnd.length > 0) return [`The frames with it that came to ${target}: ${tally(atEnd)}.`];
  const isFlooded = frames.some(({ to }) => to === null);
  return isAllKnown && isFlooded ? [`No frame with it came within reach of ${target}.`] : [];
}

function circumstancesOf(
  { source, lastNode, destination, fate }: Undelivered,
  { nodeOf, nameOf, isSplit }: Evidence,
): string[] {
  const [holder, target] = [nodeOf(lastNode), nodeOf(destination)];
  const offSeconds = target?.seconds.off ?? 0;
  return [
    isSplit && nodeOf(source)?.delivered === 0 && 'The network is split, and no message of this source arrived.',
    holder?.received === 0 &&
      FATES_OF_A_LONE_NODE.includes(fate) &&
      `Node ${nameOf(lastNode)} received no data frame after the warm-up, so its stack may know of no neighbour.`,
    offSeconds > 0 && `Its destination was down for ${durationOf(offSeconds)} of the run.`,
    offSeconds === 0 && target?.received === 0 && 'Its destination received no data frame at all after the warm-up.',
  ].filter((sentence) => sentence !== false);
}
