import { NO_WRAP, wrapCoordinate } from '../../math/plane.js';
import type { Trace } from '../../measure/trace/read-trace.js';
import type { Journey } from './data.js';
import { roundCoordinate } from './pack.js';

/** Bounds the memory, for messages that wander for ever. */
const MAX_STOPS = 500;

export interface FollowedMessages {
  /** Of the kept nodes' decisions and transmissions, over the whole trace. */
  firstSlot: number;
  lastSlot: number;
  /** The delivered first, and then those with the most stops. */
  journeys: Journey[];
}

/** Reads the whole trace: a message's hops are mostly far apart in time, and so outside any one window. */
export function followMessages(
  trace: Trace,
  messages: ReadonlySet<string>,
  isKept: Uint8Array,
  scale: number,
): FollowedMessages {
  const { scenario, period } = trace.header;
  const moves = scenario.mobility.model !== 'static';
  const [x, y] = [[...trace.header.x], [...trace.header.y]];
  const placeOf = (node: number): number[] =>
    [x[node], y[node]].map((at) => roundCoordinate(wrapCoordinate(at, period ?? NO_WRAP), scale));
  const journeys = new Map<string, Journey>();
  let [firstSlot, lastSlot] = [Number.POSITIVE_INFINITY, -1];
  for (const record of trace.records()) {
    if ((record.type === 'decision' || record.type === 'transmission') && isKept[record.node])
      [firstSlot, lastSlot] = [Math.min(firstSlot, record.slot), record.slot];
    if (record.type === 'decision' && moves) {
      const { node, truth } = record;
      [x[node], y[node]] = [truth.x, truth.y];
      for (const [index, address] of truth.address.entries()) {
        x[address] = truth.x + truth.dx[index];
        y[address] = truth.y + truth.dy[index];
      }
    }
    if (record.type !== 'message' || !messages.has(record.message)) continue;
    const { message, source, destination, bornSlot, slot, event, cause, node, from, hops } = record;
    const journey = journeys.get(message) ?? { message, source, destination, bornSlot, stops: [] };
    journeys.set(message, journey);
    const places = moves ? [...placeOf(node), ...placeOf(from ?? node)] : undefined;
    if (journey.stops.length < MAX_STOPS || event !== 'relayed')
      journey.stops.push({ slot, event: cause ?? event, node, from, hops, places });
  }
  const isDelivered = ({ stops }: Journey): number => Number(stops.some(({ event }) => event === 'delivered'));
  const ranked = [...journeys.values()].sort(
    (a, b) => isDelivered(b) - isDelivered(a) || b.stops.length - a.stops.length,
  );
  return { firstSlot, lastSlot, journeys: ranked };
}
