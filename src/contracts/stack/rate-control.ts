/** The contract of a rate control, which picks the rate of each attempt at a unicast. Built-in ones see exactly this. */

/** What the data sheet says of one of a radio's rates. */
export interface RateFacts {
  readonly mbps: number;
  /** Of a frame that `send` makes of this many bytes. */
  airtimeUs(payloadBytes: number): number;
  /** The chance that such a frame arrives at this steady SNR, if interference takes `radio.rateMarginDb` of it. */
  arrivalChance(snrDb: number, payloadBytes: number): number;
  /** Of the payloads on a saturated link that loses nothing: backoff, headers and acknowledgements take the rest. */
  cleanGoodputMbps(payloadBytes: number): number;
}

/** One node, as its rate control sees it. */
export interface RateNode {
  readonly address: number;
  /** From the slowest to the fastest. */
  readonly rates: readonly RateFacts[];
  /** `radio.rateMbps` of the scenario. */
  readonly usualMbps: number;
  /** By the node's own clock. */
  nowUs(): number;
  /** A seeded stream of its own, uniform in (0, 1). */
  random(): number;
  log(text: string): void;
}

/** What the radio last measured of a neighbour: its entry of M_j. */
export interface RateReading {
  readonly snrDb: number;
  readonly ageUs: number;
  /** With the channel now, by the fading law that the node assumes. */
  readonly correlation: number;
}

export interface RateQuestion {
  readonly to: number;
  readonly payloadBytes: number;
  /** 1 for a frame's first. */
  readonly attempt: number;
  /** Undefined for a neighbour that has not been heard. */
  readonly reading: RateReading | undefined;
}

export interface RateAttempt {
  readonly to: number;
  readonly rateMbps: number;
  readonly wasAcknowledged: boolean;
}

export interface RateChooser {
  /** One of the radio's rates, in Mb/s. It is asked as the frame goes on the air. */
  choose(question: RateQuestion): number;
  /** How an attempt at a rate that it chose has ended. */
  onAttempt?(attempt: RateAttempt): void;
  /** Each new measurement, from a frame or an acknowledgement. */
  onReading?(from: number, snrDb: number): void;
}

export interface RateControl {
  readonly name: string;
  /** Runs once per node, and again when the node restarts. */
  create(node: RateNode): RateChooser;
}
