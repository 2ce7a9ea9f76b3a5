import { InputError } from '../../errors.js';
import { addressOf } from '../../files/input/check-ids.js';
import { Place } from '../../files/input/place.js';
import { meanZoneNodes } from '../../math/radio.js';
import type { RunResult } from '../../measure/result.js';
import type { Trace } from '../../measure/trace/read-trace.js';
import type { TraceFilter, TraceHeader } from '../../measure/trace/records.js';
import { shortNames } from '../short-names.js';
import type { Journey, ReplayData } from './data.js';
import { followMessages } from './follow-messages.js';
import { compressList, roundCoordinate } from './pack.js';
import { checkSameRun } from './same-run.js';
import { takeWindow, type Window } from './take-window.js';

/** More nodes than this make a map that is slow to draw and too crowded to click. */
const MAX_NODES = 1500;
/** Bounds a single slot, for wide zones. */
const MAX_TABLE_ENTRIES = 60_000;
const MAX_ID_LENGTH = 80;
/** Of the budget. The rest is for the list of nodes and the script. */
const WINDOW_SHARE = 0.84;
const JOURNEY_SHARE = 0.08;
/** JSON of this kind shrinks at least this much. */
const JOURNEY_COMPRESSION = 3;

export interface ReplayRequest extends TraceFilter {
  maxBytes: number;
}

export interface Replay {
  data: ReplayData;
  trace: { firstSlot: number; lastSlot: number };
  networkNodes: number;
  keptNodes: number;
  /** Whether the nodes were too many, so that only those around the middle were kept. */
  isCropped: boolean;
  unfollowedMessages: number;
}

/** Streams the trace, and keeps what fits. With a result, it refuses a trace that another run left behind. */
export function buildReplay(trace: Trace, request: ReplayRequest, result?: RunResult): Replay {
  const { header } = trace;
  const { scenario, network, ids } = header;
  if (result) checkSameRun(trace, result);

  const wanted = wantedNodes(trace, request.nodes);
  const kept = aroundTheMiddle(header, wanted);
  const isKept = new Uint8Array(ids.length);
  for (const node of kept) isKept[node] = 1;
  const scale = Math.min(network.zoneRadius, network.density ** -0.5);
  const window = chooseWindow(trace, request, isKept, scale);
  const followed = followMessages(trace, window?.messages ?? new Set(), isKept, scale);
  if (result) checkSameRun(trace, result);
  if (!window) {
    const extent = `holds slots ${followed.firstSlot} to ${followed.lastSlot}, but no transmission of those asked for`;
    throw new InputError(
      `${trace.file}: ${followed.lastSlot < 0 ? `holds no transmission${request.nodes ? ' of these nodes' : ''}` : extent}`,
    );
  }

  const journeys = firstThatFit(followed.journeys, request.maxBytes * JOURNEY_SHARE * JOURNEY_COMPRESSION);
  const named = journeys.flatMap(({ source, destination, stops }) => [
    source,
    destination,
    ...stops.flatMap(({ node, from = node }) => [node, from]),
  ]);
  const shown = ids.length <= MAX_NODES ? ids.keys() : new Set([...kept, ...window.nodes, ...named]);
  const nameOf = shortNames(ids, MAX_ID_LENGTH);
  const data: ReplayData = {
    firstSlot: window.firstSlot,
    lastSlot: window.lastSlot,
    warmupSlots: scenario.warmupSlots,
    slotSeconds: scenario.slotSeconds,
    zoneRadius: network.zoneRadius,
    period: header.period,
    moves: scenario.mobility.model !== 'static',
    isCropped: ids.length > MAX_NODES,
    faults: scenario.faults.map(({ type, from, until, region }) => ({ type, from, until, region })),
    nodes: [...shown].map((node) => [
      node,
      nameOf(ids[node]),
      roundCoordinate(header.x[node], scale),
      roundCoordinate(header.y[node], scale),
      isKept[node] === 1,
    ]),
    chunks: window.chunks,
    journeys: compressList(journeys.map((journey) => JSON.stringify(journey))),
  };
  return {
    data,
    trace: { firstSlot: followed.firstSlot, lastSlot: followed.lastSlot },
    networkNodes: ids.length,
    keptNodes: kept.length,
    isCropped: kept.length < wanted.length,
    unfollowedMessages: followed.journeys.length - journeys.length,
  };
}

/** Unless told where to start: the whole trace if it fits, and else from the first measured slot. */
function chooseWindow(trace: Trace, request: ReplayRequest, isKept: Uint8Array, scale: number): Window | undefined {
  const { fromSlot, untilSlot = Number.POSITIVE_INFINITY, maxBytes } = request;
  const { warmupSlots } = trace.header.scenario;
  const startingAt = (fromSlot: number): Window | undefined =>
    takeWindow(trace, { fromSlot, untilSlot, isKept, scale, maxBytes: maxBytes * WINDOW_SHARE });
  const window = startingAt(fromSlot ?? 0);
  if (fromSlot !== undefined || !window?.isFull || window.firstSlot >= warmupSlots) return window;
  return startingAt(warmupSlots) ?? window;
}

export function wantedNodes({ file, header }: Trace, asked: string[] | undefined): number[] {
  const traced = new Set(header.filter.nodes?.map(String) ?? header.ids);
  if (!asked) return [...header.ids.keys()].filter((node) => traced.has(header.ids[node]));
  const place = new Place(() => file);
  return [...new Set(asked)].map((id) => {
    const node = addressOf(id, header.ids, place);
    if (!traced.has(header.ids[node])) throw place.error(`the node "${id}" was not traced`);
    return node;
  });
}

function aroundTheMiddle({ x, y, network }: TraceHeader, nodes: number[]): number[] {
  const zoneNodes = Math.min(x.length, meanZoneNodes(network));
  const most = Math.min(MAX_NODES, Math.ceil(MAX_TABLE_ENTRIES / zoneNodes));
  if (nodes.length <= most) return nodes;
  const [middleX, middleY] = [x, y].map(
    (axis) => Float64Array.from(nodes, (node) => axis[node]).sort()[nodes.length >> 1],
  );
  const reach = (node: number): number => Math.max(Math.abs(x[node] - middleX), Math.abs(y[node] - middleY));
  return nodes.toSorted((a, b) => reach(a) - reach(b)).slice(0, most);
}

function firstThatFit(journeys: Journey[], maxCharacters: number): Journey[] {
  let characters = 0;
  return journeys.filter((journey) => {
    characters += JSON.stringify(journey).length;
    return characters <= maxCharacters;
  });
}
