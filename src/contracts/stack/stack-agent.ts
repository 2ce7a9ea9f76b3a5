/** `routing.agent`, as a stack asks it. Any kind of agent answers, and its answers are checked. */

import type { Point } from '../../math/plane.js';
import type { RoutedMessage, View } from '../agent/agent.js';

/** What a neighbour said of itself in a beacon. */
export interface Announcement extends Point {
  /** Its waiting messages. */
  readonly load: number;
  /** What its agent wrote in `fillBeacon`. */
  readonly bytes: Uint8Array;
  /** It leaves the view after this much silence. */
  readonly lifetimeUs: number;
}

/** An agent's answer, to be used at once. */
export interface Advice {
  /** By index in the view: false for a neighbour that the agent has ruled out. */
  readonly allowed: readonly boolean[];
  /**
   * The index with the highest metric × worth; −1 if no allowed neighbour is worth more than 0, or the agent takes none
   * of those. The result counts this as weighing the agent's answer.
   */
  best(worths: readonly number[]): number;
}

export interface StackAgent {
  /** Whether it has `route`. */
  readonly routes: boolean;
  /** For a frame just received: notes the announcement in M_j, and calls the agent's `onBeacon`. */
  noteBeacon(from: number, announcement: Announcement): void;
  /** The BEACON_BYTES that the agent wants in the node's next beacon. */
  fillBeacon(): Uint8Array;
  /** Calls the agent's `onOutcome`. */
  noteOutcome(relay: number, isAcknowledged: boolean): void;
  /** Takes a neighbour out of the view until its next beacon. */
  forget(address: number): void;
  /**
   * The announced neighbours within the zone around `here`, which defaults to the node's position, but for those that
   * `isOffered` turns down. It is reused.
   */
  view(here?: Point, isOffered?: (address: number) => boolean): View;
  /** Asks `choose` or `score`. Undefined for "no relay". */
  ask(view: View): Advice | undefined;
  /** Asks `route`: an index in the view, HOLD or DROP. */
  route(view: View, message: RoutedMessage): number;
}
