import { InputError } from '../../errors.js';
import { checkIds } from '../../files/input/check-ids.js';
import { Place } from '../../files/input/place.js';
import type { Undelivered } from '../../measure/packet/result.js';
import type { PacketRunResult } from '../../measure/result.js';
import type { Trace } from '../../measure/trace/read-trace.js';
import type { SavedLayout } from '../../runtime/run-folder.js';
import { type ReplayRequest, wantedNodes } from '../replay/build-replay.js';
import { compressList, roundCoordinate } from '../replay/pack.js';
import { checkSameRun } from '../replay/same-run.js';
import { backgroundOf, type ExplainedMessage, explain } from './answer.js';
import type { ExplorerData, ExplorerNode, Outage } from './data.js';
import { isWhole } from './explain-message.js';
import { type Excerpt, takeExcerpt } from './take-excerpt.js';

const MAX_UNDELIVERED = 2000;
/** Beside those: the first that are made, whatever their fate. */
const MAX_OTHER_MESSAGES = 300;
/** The frames and arrivals of all stories. */
const STORY_ROOM = 500_000;
const MAX_LANES = 200;
/** Beside the nodes that some row or message names. */
const MAX_BACKGROUND_NODES = 1500;
/** Of the budget. The rest is for the list of nodes and the script. */
const SHARES = { lanes: 0.55, logs: 0.1, messages: 0.2 };
const UNPACKED_PER_PACKED = 12;

export interface Sources {
  layout: Pick<SavedLayout, 'period' | 'nodes'>;
  hasPositions: boolean;
  /** At least one of the two. */
  result?: PacketRunResult;
  trace?: Trace;
}

export interface Explorer {
  data: ExplorerData;
  excerpt?: Excerpt;
  messages: ExplainedMessage[];
  /** How many nodes have a timeline. */
  laneCount: number;
  isTraceWhole: boolean;
}

/** Chooses what the page's script gets, within the budget. */
export function buildExplorer({ layout, hasPositions, result, trace }: Sources, request: ReplayRequest): Explorer {
  const { scenario, network } = result ?? (trace as Trace).header;
  const { slotSeconds, warmupSlots } = scenario;
  const { maxBytes, fromSlot = 0, untilSlot = Number.POSITIVE_INFINITY } = request;
  const ids = layout.nodes.map(({ id }) => id);
  if (!trace) checkIds(request.nodes, ids, new Place(() => '--nodes'));
  const undelivered = chooseUndelivered(result, request, trace);
  const lanes = new Set(trace ? busiest(wantedNodes(trace, request.nodes), result) : []);
  let excerpt: Excerpt | undefined;
  if (trace) {
    if (result) checkSameRun(trace, result);
    let others = result ? MAX_OTHER_MESSAGES : MAX_UNDELIVERED;
    const lost = new Set(result?.undelivered.map(({ message }) => message));
    excerpt = takeExcerpt(trace, {
      fromSlot,
      untilSlot,
      lanes,
      loggers: request.nodes && lanes,
      laneBytes: SHARES.lanes * maxBytes,
      logBytes: SHARES.logs * maxBytes,
      stories: {
        messages: new Map(undelivered.map(({ message, lastNode }) => [message, lastNode])),
        wants: ({ slot, node, message }) =>
          slot >= fromSlot && slot < untilSlot && lanes.has(node) && !lost.has(message) && others-- > 0,
        room: STORY_ROOM / (undelivered.length + others),
      },
    });
    if (result) checkSameRun(trace, result);
    if (!excerpt.lanes) throw new InputError(`${trace.file}: ${extentOf(excerpt)}`);
  }

  const isTraceWhole = trace !== undefined && isWhole(trace);
  const background = backgroundOf(result, ids);
  const listed = new Map(undelivered.map((message) => [message.message, message]));
  const explained = [...new Set([...listed.keys(), ...(excerpt?.stories.keys() ?? [])])].map((name) => {
    const evidence = { undelivered: listed.get(name), story: excerpt?.stories.get(name) };
    return explain(name, { ...background, ...evidence, slotSeconds, isTraceWhole });
  });
  const { messages, packed } = firstThatFit(explained, SHARES.messages * maxBytes);

  const inMessages = new Set(messages.flatMap(nodesIn));
  const outagesOf = (node: number): Outage[] => {
    const traced = excerpt?.outages.get(node) ?? [];
    if (isTraceWhole) return traced;
    return (result?.perNode[node].isDown ?? traced.at(-1)?.[1] === null) ? [[0, null]] : [];
  };
  const stride = Math.ceil(layout.nodes.length / MAX_BACKGROUND_NODES);
  const nodes = layout.nodes.flatMap(({ id, x, y }, node): ExplorerNode[] => {
    if (node % stride > 0 && !lanes.has(node) && !excerpt?.named.has(node) && !inMessages.has(id)) return [];
    const [across, up] = [x, y].map((at) => roundCoordinate(at, Math.min(network.zoneRadius, network.density ** -0.5)));
    return [[node, id, across, up, outagesOf(node), lanes.has(node)]];
  });
  const data: ExplorerData = {
    slotSeconds,
    warmupSlots,
    zoneRadius: network.zoneRadius,
    period: layout.period,
    hasPositions,
    nodes: compressList(nodes.map((node) => JSON.stringify(node))),
    messages: packed,
    lanes: excerpt ? spanOfLanes(excerpt, untilSlot) : null,
    logs: excerpt?.logs?.chunks ?? [],
  };
  return { data, excerpt, messages, laneCount: lanes.size, isTraceWhole };
}

/** A state lasts beyond its row, so a window that is not full reaches as far as was asked. */
function spanOfLanes({ lanes, lastSlot }: Excerpt, untilSlot: number): ExplorerData['lanes'] {
  if (!lanes) return null;
  const { firstSlot, chunks, isFull } = lanes;
  return { firstSlot, lastSlot: isFull ? lanes.lastSlot : Math.min(lastSlot, untilSlot - 1), chunks };
}

function extentOf({ firstSlot, lastSlot }: Excerpt): string {
  return lastSlot < 0 ? 'holds no record' : `holds slots ${firstSlot} to ${lastSlot}, but nothing of those asked for`;
}

/** Those asked for. If they are too many, the traced ones come first, and each fate takes its turn. */
function chooseUndelivered(result: PacketRunResult | undefined, request: ReplayRequest, trace?: Trace): Undelivered[] {
  if (!result) return [];
  const { slotSeconds } = result.scenario;
  const isWithin =
    ({ fromSlot = 0, untilSlot = Number.POSITIVE_INFINITY, nodes }: Omit<ReplayRequest, 'maxBytes'>) =>
    ({ bornSeconds, lastSeconds, source, destination, lastNode }: Undelivered): boolean =>
      lastSeconds >= fromSlot * slotSeconds &&
      bornSeconds < untilSlot * slotSeconds &&
      (nodes?.some((id) => [source, destination, lastNode].includes(String(id))) ?? true);
  const isTraced = isWithin(trace?.header.filter ?? {});
  const counts = new Map<string, number>();
  const ranked = result.undelivered.filter(isWithin(request)).map((message) => {
    const kind = `${message.fate} ${isTraced(message)}`;
    const turn = counts.get(kind) ?? 0;
    counts.set(kind, turn + 1);
    return { message, rank: turn + (isTraced(message) || turn === 0 ? 0 : result.undelivered.length) };
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_UNDELIVERED)
    .map(({ message }) => message);
}

/** Where the most messages ended, and then the most passed. */
function busiest(nodes: number[], result: PacketRunResult | undefined): number[] {
  const by = (figure: 'lastSeenHere' | 'relayed', a: number, b: number): number =>
    result ? result.perNode[b][figure] - result.perNode[a][figure] : 0;
  return nodes.toSorted((a, b) => by('lastSeenHere', a, b) || by('relayed', a, b)).slice(0, MAX_LANES);
}

function nodesIn({ source, destination, last, steps }: ExplainedMessage): unknown[] {
  const inSteps = steps.flatMap((step) =>
    step.event === 'sent' ? [step.node, step.to, ...step.arrivals.map(({ node }) => node)] : [step.node],
  );
  return [source, destination, last?.node, ...inSteps];
}

function firstThatFit(all: ExplainedMessage[], maxBytes: number): { messages: ExplainedMessage[]; packed: string } {
  const short = (key: string, value: unknown): unknown =>
    key === 'signalDbm' && typeof value === 'number' ? Math.round(10 * value) / 10 : value;
  const texts = all.map((message) => JSON.stringify(message, short));
  for (let count = all.length; ; ) {
    const packed = compressList(texts.slice(0, count));
    const characters = texts.slice(0, count).reduce((sum, { length }) => sum + length, 0);
    const excess = Math.max(packed.length, characters / UNPACKED_PER_PACKED) / maxBytes;
    if (excess <= 1 || count <= 1) return { messages: all.slice(0, count), packed };
    count = Math.ceil((0.9 * count) / excess) - Number(count < 10);
  }
}
