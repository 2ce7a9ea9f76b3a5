/** The agent contract. Built-in agents and users' agents see exactly this, and nothing of the truth. */

export const NO_RELAY = -1;
/** What `route` answers to keep a message for later, and to give it up. */
export const HOLD = NO_RELAY;
export const DROP = -2;

/** How many bytes of its own an agent may put in each beacon. */
export const BEACON_BYTES = 8;

/** What every node is configured with. Powers are relative to the transmit power ρ; lengths are the layout's. */
export interface Network {
  readonly alpha: number;
  readonly pTx: number;
  /** λ, in nodes per unit area. */
  readonly density: number;
  readonly zoneRadius: number;
  /** σ²/ρ; 0 without noise. */
  readonly noisePower: number;
  /** The least SINR, as a ratio, at which a beacon is heard. */
  readonly headerSinr: number;
  /** Shorter distances count as this one in path loss. */
  readonly minDistance: number;
  readonly slotSeconds: number;
}

/**
 * A node's M_j at one decision. Each column holds `count` neighbours in order of address, and may be longer than
 * that. The view is reused: copy what must outlive the call.
 */
export interface View {
  readonly slot: number;
  readonly count: number;
  /** Where the node believes it is. */
  readonly x: number;
  readonly y: number;
  /** The neighbour's place in the layout, from 0. */
  readonly address: Int32Array;
  /** From the node to the neighbour. */
  readonly dx: Float64Array;
  readonly dy: Float64Array;
  readonly distance: Float64Array;
  /** The estimate of |h|². */
  readonly gain: Float64Array;
  /** S/ρ = gain · distance^−α. */
  readonly signal: Float64Array;
  /** The age of the gain estimate. */
  readonly ageSlots: Float64Array;
  /** Between the estimate and the channel now, 0 to 1, derived from its age and pilot quality. */
  readonly correlation: Float64Array;
  /** How many waiting messages the neighbour last advertised. */
  readonly load: Float64Array;
}

/** What `route` is told of a message. Nodes are named by address. */
export interface RoutedMessage {
  readonly source: number;
  readonly destination: number;
  /** Where the destination announced that it was; on a torus, the image nearest to the node. */
  readonly x: number;
  readonly y: number;
  /** The previous hop; −1 at the source. */
  readonly from: number;
  readonly hops: number;
  /** Since it was made. Only a stack of your own can leave it out. */
  readonly ageSlots?: number;
}

/** What a packet radio measured of a neighbour, from any frame or acknowledgement, as it now stands in M_j. */
export interface Reading {
  readonly slot: number;
  readonly address: number;
  readonly rssiDbm: number;
  readonly snrDb: number;
  /** As the node is told it: the frame's airtime, or more under a CSI fault that is not silent. */
  readonly ageSlots: number;
  /** Whether it came with the radio's own acknowledgement. */
  readonly isAck: boolean;
}

/** A beacon that the node overheard. Reused, like the view. */
export interface Beacon {
  readonly slot: number;
  readonly address: number;
  /** Where the sender says it is. */
  readonly x: number;
  readonly y: number;
  readonly gain: number;
  /** What the sender's agent wrote in `fillBeacon`. */
  readonly bytes: Uint8Array;
}

/** All that a sender learns of a transmission to a relay. */
export interface Outcome {
  readonly slot: number;
  readonly relayAddress: number;
  readonly carriedMessage: boolean;
  readonly acknowledged: boolean;
}

/** What a packet radio's data sheet says of a frame with one message. Each is one function for all nodes. */
export interface LinkCurves {
  /** The chance that it arrives at a steady SNR. */
  readonly arrivalChance?: (snrDb: number) => number;
  /**
   * Where the radio has a choice of rates: the best of their expected goodputs, in Mb/s. The SNR is |√known + w|², with w
   * complex Gaussian of the unknown power. Both are ratios.
   */
  readonly goodputMbps?: (knownSnr: number, unknownSnr: number) => number;
}

export interface AgentContext extends LinkCurves {
  /** One frozen object for all nodes of a run, so it can key tables that they share. */
  readonly network: Network;
  readonly address: number;
  /** `routing.options` of the scenario, frozen; with `thresholdDb` where the scenario has one. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The node's own seeded stream, uniform in (0, 1). */
  random(): number;
  /** Writes a line, marked with the node and slot, to the run's log. */
  log(text: string): void;
}

/**
 * One node's routing code: `route`, `choose` or `score`, and any of the hooks. docs/agents.md says what each
 * forwarding rule asks of it. Beside `choose`, `score` also runs for traces, so it must leave the state alone.
 */
export interface Router {
  /** Where this message goes: a neighbour's index in the view, HOLD or DROP. It is final. */
  route?(view: View, message: RoutedMessage): number;
  /** A neighbour's index in the view, or −1 for no relay, which is final. */
  choose?(view: View): number;
  /** Asked for each index in order. The highest wins, the first among equals; −Infinity rules a neighbour out. */
  score?(view: View, index: number): number;
  /** At power-on, and again after a restart. */
  onStart?(slot: number): void;
  /** For each overheard beacon, in order, when the node next wakes. */
  onBeacon?(beacon: Beacon): void;
  /** On a packet radio: for each reading, before any `onBeacon` or `onOutcome` of the same frame. */
  onReading?(reading: Reading): void;
  /** For each slot spent listening: the total power received, less the noise, relative to ρ. */
  onEnergy?(power: number): void;
  /** For each transmission to a relay, when the node next wakes. */
  onOutcome?(outcome: Outcome): void;
  /** Before each transmission; `bytes` comes zeroed. */
  fillBeacon?(bytes: Uint8Array): void;
}

export interface Agent {
  readonly name: string;
  /** Runs once per node, and again when the node restarts. */
  create(context: AgentContext): Router;
}
