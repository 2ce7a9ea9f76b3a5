/** Whom the messages are for: one node, any of several sinks, or everyone. */

import { addressOf } from '../../files/input/check-ids.js';
import type { Place } from '../../files/input/place.js';
import { EVERYONE } from '../../radios/frames/framing.js';
import { nearestSink } from '../../truth/traffic/nearest-sink.js';
import type { Site } from '../../truth/world/site.js';
import { NEEDS_PACKET_RADIO } from '../radio-keys.js';
import type { Scenario } from '../schema.js';
import { type Addressee, EVERYONE_WORD } from '../sections/traffic.js';

export interface Flow {
  source: number;
  /** An address, or EVERYONE. One of several sinks stands for any of them. */
  destination: number;
}

export interface PlannedTraffic {
  flows: Flow[];
  /** Those that a list names, or else the node that all messages for one node are for. */
  sinks: number[];
  /** Whether some messages are for everyone. */
  hasBroadcasts: boolean;
}

/** A way that messages need: from a source to any of its ends. */
export interface Journey {
  source: number;
  ends: readonly number[];
}

/** With more, a review goes by the pairs of nodes. */
const MOST_JOURNEYS = 200_000;

export function planTraffic({ traffic }: Scenario, site: Site, place: Place, takesSeveral: boolean): PlannedTraffic {
  const endsOf = (to: Addressee, at: Place): number[] => {
    const ends = addressesOf(to, site.ids, at);
    if (takesSeveral || (ends.length === 1 && ends[0] !== EVERYONE)) return ends;
    throw at.error(`${Array.isArray(to) ? 'a list of sinks' : EVERYONE_WORD} ${NEEDS_PACKET_RADIO}`);
  };
  if (traffic.model !== 'flows') {
    const to = 'to' in traffic ? traffic.to : undefined;
    const ends = to === undefined ? [] : endsOf(to, place.at('traffic', 'to'));
    return { flows: [], sinks: ends.filter((end) => end !== EVERYONE), hasBroadcasts: ends[0] === EVERYONE };
  }
  const listed = traffic.flows.map(({ from, to }, index) => {
    const at = place.at('traffic', 'flows', index);
    const [source, ends] = [addressOf(from, site.ids, at.at('from')), endsOf(to, at.at('to'))];
    if (ends.includes(source))
      throw at.error(ends.length > 1 ? 'from is one of the sinks in to' : 'from and to are the same node');
    return { source, ends, at };
  });
  const sinks = sinksOf(listed.filter(({ ends }) => ends[0] !== EVERYONE));
  const flows = listed.map(({ source, ends }) => ({
    source,
    destination: nearestSink({ site, sinks: ends }, source) as number,
  }));
  return { flows, sinks, hasBroadcasts: flows.some(({ destination }) => destination === EVERYONE) };
}

/** A node that has the id "everyone" keeps it. */
function addressesOf(to: Addressee, ids: readonly string[], place: Place): number[] {
  if (!Array.isArray(to)) return [to === EVERYONE_WORD && !ids.includes(to) ? EVERYONE : addressOf(to, ids, place)];
  const addresses = to.map((id, index) => addressOf(id, ids, place.at(index)));
  const repeat = addresses.findIndex((address, index) => addresses.indexOf(address) < index);
  if (repeat >= 0) throw place.at(repeat).error(`the sink "${to[repeat]}" is listed twice`);
  return addresses;
}

function sinksOf(flows: (Journey & { at: Place })[]): number[] {
  const sinks = flows.find(({ ends }) => ends.length > 1)?.ends;
  if (!sinks) return new Set(flows.map(({ ends }) => ends[0])).size === 1 ? [...flows[0].ends] : [];
  for (const { ends, at } of flows) {
    const sinkCount = ends.filter((end) => sinks.includes(end)).length;
    if (ends.length === 1 ? sinkCount === 0 : sinkCount === ends.length && sinkCount === sinks.length) continue;
    throw at
      .at('to')
      .error('a run has one list of sinks, so a flow that names a sink or a list must name that whole list');
  }
  return [...sinks];
}

/** Where no flows are listed, each node has one to the sinks. Nothing where any node may send to any other. */
export function journeysOf({ ids }: Site, { flows, sinks }: PlannedTraffic): Journey[] {
  const nodes = [...ids.keys()];
  if (flows.length === 0)
    return sinks.length === 0 ? [] : nodes.flatMap((source) => (sinks.includes(source) ? [] : { source, ends: sinks }));
  if (flows.filter(({ destination }) => destination === EVERYONE).length * ids.length > MOST_JOURNEYS) return [];
  return flows.flatMap(({ source, destination }): Journey[] => {
    if (destination === EVERYONE) return nodes.flatMap((end) => (end === source ? [] : { source, ends: [end] }));
    return [{ source, ends: sinks.includes(destination) ? sinks : [destination] }];
  });
}
