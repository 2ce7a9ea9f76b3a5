/** The structs of agents/c/wanet.h as 32-bit words. WebAssembly and processes get exactly the same ones. */

import {
  BEACON_BYTES,
  type Beacon,
  type Network,
  type Outcome,
  type Reading,
  type RoutedMessage,
  type View,
} from '../../contracts/agent/agent.js';
import { typicalInterference } from '../../contracts/toolkit/typical-interference.js';
import { meanZoneNodes, pathGain } from '../../math/radio.js';

export const ABI_VERSION = 1;
/** As many as fit in one WebAssembly page: V8 collects garbage for every 64 MB of them, so each page slows set-up. */
export const MAX_NEIGHBOURS = 1600;
export const FIXED_ONE = 65536;

/** In the order of their bits in a process's greeting. A set bit says that it has the hook, or that it lacks `choose`. */
export const HOOKS = [
  'on_start',
  'on_beacon',
  'on_energy',
  'on_outcome',
  'fill_beacon',
  'score',
  'route',
  'choose',
  'on_reading',
] as const;
export type Hook = (typeof HOOKS)[number];
/** WANET_RULED_OUT: how a fixed-point score says −Infinity. */
export const FIXED_MINUS_INFINITY = -(2 ** 31);

/** What precedes the neighbours: the index to score or the word at which the message starts, then slot, count, x and y. */
export const VIEW_HEAD_WORDS = 5;
const NEIGHBOUR_WORDS = 10;
const MESSAGE_WORDS = 9;
export const MAX_WORDS = VIEW_HEAD_WORDS + MAX_NEIGHBOURS * NEIGHBOUR_WORDS + MESSAGE_WORDS;

const MAX_INT32 = 2 ** 31 - 1;
const DB_LIMIT = 4096 * FIXED_ONE;
const FIXED_DB_PER_NEPER = (10 / Math.LN10) * FIXED_ONE;

function saturate(value: number, limit = MAX_INT32): number {
  if (value > limit) return limit;
  return value < -limit ? -limit : Math.floor(value + 0.5);
}

function fixed(value: number): number {
  return saturate(value * FIXED_ONE);
}

export function fixedDb(ratio: number): number {
  return ratio > 0 ? saturate(Math.log(ratio) * FIXED_DB_PER_NEPER, DB_LIMIT) : -DB_LIMIT;
}

export function networkWords(network: Network): Int32Array {
  const { zoneRadius } = network;
  return Int32Array.of(
    fixed(network.alpha),
    fixed(network.pTx),
    fixed(meanZoneNodes(network)),
    fixedDb(pathGain(zoneRadius ** 2, network)),
    fixedDb(typicalInterference(network)),
    fixedDb(network.noisePower),
    fixedDb(network.headerSinr),
    saturate(zoneRadius * 1e3),
    saturate(network.slotSeconds * 1e6),
  );
}

/** Each writer returns how many words it wrote. */

export function writeView(words: Int32Array, view: View, scoredIndex: number, network: Network): number {
  const { count, address, dx, dy, distance, gain, correlation, ageSlots, load } = view;
  if (count > MAX_NEIGHBOURS) {
    throw new Error(`the table holds ${count} neighbours, and wanet.h allows ${MAX_NEIGHBOURS}: shrink the zone`);
  }
  const perLength = FIXED_ONE / network.zoneRadius;
  words[0] = scoredIndex;
  words[1] = view.slot;
  words[2] = count;
  words[3] = saturate(view.x * perLength);
  words[4] = saturate(view.y * perLength);
  let at = VIEW_HEAD_WORDS;
  for (let index = 0; index < count; index++) {
    const pathDb = fixedDb(pathGain(distance[index] * distance[index], network));
    const gainDb = fixedDb(gain[index]);
    words[at++] = address[index];
    words[at++] = saturate(dx[index] * perLength);
    words[at++] = saturate(dy[index] * perLength);
    words[at++] = saturate(distance[index] * perLength);
    words[at++] = pathDb;
    words[at++] = gainDb;
    words[at++] = gainDb === -DB_LIMIT ? gainDb : saturate(pathDb + gainDb, DB_LIMIT);
    words[at++] = fixed(correlation[index]);
    words[at++] = saturate(ageSlots[index]);
    words[at++] = saturate(load[index]);
  }
  return at;
}

/** A view, and the message after its last neighbour. */
export function writeRouting(words: Int32Array, view: View, message: RoutedMessage, network: Network): number {
  const at = writeView(words, view, 0, network);
  const perLength = FIXED_ONE / network.zoneRadius;
  words[0] = at;
  words[at] = message.source;
  words[at + 1] = message.destination;
  words[at + 2] = saturate(message.x * perLength);
  words[at + 3] = saturate(message.y * perLength);
  words[at + 4] = message.from;
  words[at + 5] = message.hops;
  words[at + 6] = saturate((message.x - view.x) * perLength);
  words[at + 7] = saturate((message.y - view.y) * perLength);
  words[at + 8] = saturate(message.ageSlots ?? 0);
  return at + MESSAGE_WORDS;
}

export function writeBeacon(words: Int32Array, beacon: Beacon, { zoneRadius }: Network): number {
  const { bytes } = beacon;
  words[0] = beacon.slot;
  words[1] = beacon.address;
  words[2] = fixed(beacon.x / zoneRadius);
  words[3] = fixed(beacon.y / zoneRadius);
  words[4] = fixedDb(beacon.gain);
  words[5] = words[6] = 0;
  for (let place = 0; place < BEACON_BYTES; place++) words[5 + (place >> 2)] |= bytes[place] << (8 * (place & 3));
  return 7;
}

export function writeReading(words: Int32Array, reading: Reading): number {
  words[0] = reading.slot;
  words[1] = reading.address;
  words[2] = fixed(reading.rssiDbm);
  words[3] = fixed(reading.snrDb);
  words[4] = saturate(reading.ageSlots);
  words[5] = Number(reading.isAck);
  return 6;
}

export function writeOutcome(words: Int32Array, outcome: Outcome): number {
  words[0] = outcome.slot;
  words[1] = outcome.relayAddress;
  words[2] = Number(outcome.carriedMessage);
  words[3] = Number(outcome.acknowledged);
  return 4;
}

export function readBeaconBytes(words: Int32Array, bytes: Uint8Array): void {
  for (let place = 0; place < BEACON_BYTES; place++) bytes[place] = words[place >> 2] >> (8 * (place & 3));
}

export function wrongVersion(version: unknown): string {
  const remedy = Number(version) > ABI_VERSION ? 'Update wanet' : "Rebuild it with this wanet's wanet.h";
  return `it was built for ABI version ${version}, and this wanet has version ${ABI_VERSION}. ${remedy}`;
}
