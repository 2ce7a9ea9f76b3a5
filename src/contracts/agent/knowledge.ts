/** One node's M_j as a document: what `wanet score` reads, and what traces and failures save. */

import { z } from 'zod';
import { checkDistinct } from '../../files/input/check-ids.js';
import type { Place } from '../../files/input/place.js';
import { validate } from '../../files/input/validate.js';
import { alpha, coordinate, decibels, length, nodeId, probability, slotNumber } from '../../files/input/values.js';
import { defaultMinDistance, fromDecibels, toDecibels } from '../../math/radio.js';
import type { Network, RoutedMessage, View } from './agent.js';
import { ViewBuilder } from './view.js';

const FORMAT = 'wanet-knowledge';
const VERSION = 1;

const knowledgeSchema = z.strictObject({
  format: z.literal(FORMAT).optional(),
  version: z.literal(VERSION, `this wanet reads version ${VERSION} only`).optional(),
  id: nodeId.optional(),
  address: slotNumber.optional(),
  slot: z.int().min(0).optional(),
  network: z.strictObject({
    alpha,
    pTx: probability.positive(),
    density: z.number().positive(),
    zoneRadius: length.positive(),
    snrDb: z.number().nullish(),
    headerSinrDb: decibels.optional(),
    minDistance: length.positive().optional(),
    slotSeconds: z.number().positive().optional(),
  }),
  position: z.strictObject({ x: coordinate, y: coordinate }),
  /** On a packet radio: every node that it has heard, with a position or without. */
  heard: z
    .array(
      z.strictObject({ id: nodeId, address: slotNumber, rssiDbm: z.number(), snrDb: z.number(), ageSlots: z.number() }),
    )
    .optional(),
  neighbours: z.array(
    z.strictObject({
      id: nodeId,
      address: slotNumber.optional(),
      x: coordinate,
      y: coordinate,
      gain: z.number().min(0),
      correlation: z.number().min(-1).max(1).default(1),
      ageSlots: z.number().min(0).default(0),
      load: z.number().min(0).default(0),
    }),
  ),
  /** For an agent that routes. Its nodes are addresses. */
  message: z
    .strictObject({
      source: slotNumber.default(0),
      destination: slotNumber,
      x: coordinate,
      y: coordinate,
      from: z.int().min(-1).default(-1),
      hops: slotNumber.default(0),
      ageSlots: z.number().min(0).optional(),
    })
    .optional(),
});

export type Knowledge = z.infer<typeof knowledgeSchema>;
export type KnowledgeInput = z.input<typeof knowledgeSchema>;

export function parseKnowledge(value: unknown, place: Place): Knowledge {
  const knowledge = validate(knowledgeSchema, value, place);
  checkDistinct(
    knowledge.neighbours.map(({ id }) => id),
    place.at('neighbours'),
  );
  return knowledge;
}

export function describeNetwork(network: Network): Knowledge['network'] {
  const { noisePower, headerSinr, ...rest } = network;
  return { ...rest, headerSinrDb: toDecibels(headerSinr), ...(noisePower > 0 && { snrDb: -toDecibels(noisePower) }) };
}

export function networkFrom({ network }: Knowledge): Network {
  const { alpha, pTx, density, zoneRadius, snrDb, headerSinrDb = -10, slotSeconds = 0.001 } = network;
  const { minDistance = defaultMinDistance(density, zoneRadius) } = network;
  const noisePower = typeof snrDb === 'number' ? fromDecibels(-snrDb) : 0;
  return {
    alpha,
    pTx,
    density,
    zoneRadius,
    noisePower,
    headerSinr: fromDecibels(headerSinrDb),
    minDistance,
    slotSeconds,
  };
}

type Column = 'address' | 'dx' | 'dy' | 'gain' | 'correlation' | 'ageSlots' | 'load';
/** A view, or its copy in a trace. */
export type ViewColumns = Pick<View, 'slot' | 'x' | 'y' | 'count'> & Record<Column, ArrayLike<number>>;

/** On a torus a neighbour stands at its image nearest to the node. */
export function knowledgeFrom(
  view: ViewColumns,
  address: number,
  network: Network,
  ids: readonly string[],
  message?: RoutedMessage,
): Knowledge {
  const neighbours = Array.from({ length: view.count }, (_, index) => ({
    id: ids[view.address[index]],
    address: view.address[index],
    x: view.x + view.dx[index],
    y: view.y + view.dy[index],
    gain: view.gain[index],
    correlation: view.correlation[index],
    ageSlots: view.ageSlots[index],
    load: view.load[index],
  }));
  const node = { id: ids[address], address, slot: view.slot };
  const position = { x: view.x, y: view.y };
  return {
    format: FORMAT,
    version: VERSION,
    ...node,
    network: describeNetwork(network),
    position,
    neighbours,
    ...(message && { message }),
  };
}

export function viewFrom({ slot = 0, position, neighbours }: Knowledge, network: Network): View {
  const view = new ViewBuilder(network);
  view.begin(slot, position.x, position.y);
  for (const [index, { address = index + 1, x, y, gain, ageSlots, correlation, load }] of neighbours.entries()) {
    view.add(address, x - position.x, y - position.y, gain, ageSlots, Math.abs(correlation), load);
  }
  return view.finish();
}
