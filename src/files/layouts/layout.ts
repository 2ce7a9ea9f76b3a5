export const MAX_NODES = 200_000;
/** The fixes of a log in a table, a list or a map file. */
export const MAX_RECORDS = 500_000;

/**
 * A node's path: straight lines between waypoints whose times never fall. Two waypoints at one time are a jump, and
 * the later one holds from that time. Before the first waypoint and after the last, the node stands still.
 */
export interface Track {
  timesSeconds: Float64Array;
  x: Float64Array;
  y: Float64Array;
}

export interface Movement {
  /** One track per node. */
  tracks: Track[];
  durationSeconds: number;
  /** Whether the movement starts again after `durationSeconds`. */
  loops: boolean;
}

/** Where a node differs from the scenario's usual one. */
export interface Equipment {
  txPowerDbm?: number;
  antennaGainDb?: number;
  relays?: boolean;
}

/** Named nodes and their positions at time 0, in metres where the source has units. */
export interface Layout {
  format: string;
  ids: string[];
  x: Float64Array;
  y: Float64Array;
  movement?: Movement;
  /** The radio range that the file states: the default zone radius. */
  rangeMetres?: number;
  /** By node, if the list gives any; and what of it could not be used. */
  equipment?: Equipment[];
  equipmentWarnings?: string[];
  /** What to check before trusting this reading. */
  warnings: string[];
}

/** A layout with its nodes' heights in metres, where they differ. Only a fit uses them: the world of a run is flat. */
export interface RaisedLayout extends Layout {
  z?: Float64Array;
}
