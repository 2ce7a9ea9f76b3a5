/** What the audit adds to a packet radio's result. */

/** Of some unicasts that had a reading behind them. */
export interface AuditFigures {
  unicasts: number;
  meanAgeSeconds: number | null;
  /** The reading less the truth: its root mean square, and its mean. */
  gainErrorDb: number | null;
  gainBiasDb: number | null;
  /** The share that did not reach their addressee. */
  lossRatio: number | null;
}

/** The unicasts with a value from `from` up to `until`. Null is no bound. */
export interface AuditBin extends AuditFigures {
  from: number | null;
  until: number | null;
}

/** `from` sent to `to`, on its readings of `to`. */
export interface AuditedLink extends AuditFigures {
  from: string;
  to: string;
}

/** Belief beside truth on one link, over a stretch of the run. Times are in seconds, and powers in dBm. */
export interface LinkHistory {
  from: string;
  to: string;
  /** Whether the stretch holds all of the link's audited unicasts. */
  isWhole: boolean;
  /** At even steps. Null is silence. */
  truth: { fromSeconds: number; stepSeconds: number; dbm: (number | null)[] };
  readings: [seconds: number, dbm: number][];
  frames: [seconds: number, readingDbm: number, trueDbm: number | null, arrived: boolean][];
}

/** The reading behind each unicast that began and ended in the measured time, against the truth. */
export interface PacketKnowledge extends AuditFigures {
  /** Why a figure is null. */
  whyNull: string | null;
  /** Unicasts to a node of which the sender had no reading. No other figure holds them. */
  blind: { unicasts: number; lossRatio: number | null };
  /** In seconds, and in dB. Empty bins are left out. */
  lossByAge: AuditBin[];
  lossByError: AuditBin[];
  /** The most misjudged first: by the sum of their squared errors. */
  links: AuditedLink[];
  histories: LinkHistory[];
  timeline: (AuditFigures & { fromSeconds: number })[];
}

/** The cost of a delivered message's path over that of the best path when it was made. */
export interface RouteStretch {
  mean: number | null;
  p50: number | null;
  p90: number | null;
  max: number | null;
  /** The delivered messages that the figures are from. */
  messages: number;
  /** The others: no frame showed their hops; a hop was no link when they were made; or they were not in the sample. */
  leftOut: { unseen: number; noLink: number; unsampled: number };
  whyNull: string | null;
  /** By the window in which the messages were made. */
  timeline: { fromSeconds: number; messages: number; mean: number | null }[];
}
