/** What a page holds of a trace. Rows are tuples, to keep it small; nodes are named by address. */

import type { Selection } from '../../files/input/values.js';

export const REPLAY_ELEMENT_ID = 'replay-data';

/** A gain of 0 has no level, and is null. */
export type Decibels = number | null;

export type Belief = [
  dx: number,
  dy: number,
  gainDb: Decibels,
  ageSlots: number,
  correlation: number,
  score: number | null,
];

/** Without a belief, it is a node of the zone that M_j lacks. */
export type Neighbour = [address: number, dx: number, dy: number, gainDb: Decibels, inZone: 0 | 1, belief?: Belief];

export type Decision = [
  kind: 'decision',
  slot: number,
  node: number,
  relay: number | null,
  x: number,
  y: number,
  believedX: number,
  believedY: number,
  hasScores: boolean,
  neighbours: Neighbour[],
  /** The agent's own choice, where the forwarding rule overrode it. */
  overridden?: number,
];

export type Transmission = [
  kind: 'transmission',
  slot: number,
  node: number,
  relay: number | null,
  message: string | null,
  isHeard: boolean,
  sinrDb: Decibels,
  rate: number,
];

/** A node crashes or restarts, perhaps before the window. */
export type Power = [kind: 'power', slot: number, node: number, isOn: boolean];

export type Row = Decision | Transmission | Power;

export interface Stop {
  slot: number;
  /** `generated`, `relayed`, `delivered`, or the cause of a drop. */
  event: string;
  node: number;
  from?: number;
  /** How many hops the message had made by then. */
  hops: number;
  /** For nodes that move: where `node`, and then `from`, were last seen. */
  places?: number[];
}

export interface Journey {
  message: string;
  source: number;
  destination: number;
  bornSlot: number;
  stops: Stop[];
}

export interface ReplayFault {
  type: string;
  from: number;
  until?: number;
  region?: Selection['region'];
}

export interface ReplayData {
  firstSlot: number;
  lastSlot: number;
  warmupSlots: number;
  slotSeconds: number;
  zoneRadius: number;
  period: number | null;
  moves: boolean;
  /** Whether the network is too large to draw, so that the map shows only the ground of the traced nodes. */
  isCropped: boolean;
  faults: ReplayFault[];
  /** Those that the page needs. `isTraced` says whether it holds their decisions. */
  nodes: [address: number, id: string, x: number, y: number, isTraced: boolean][];
  /** Each is a JSON list of rows, gzipped, in base 64. So is `journeys`. */
  chunks: string[];
  journeys: string;
}
