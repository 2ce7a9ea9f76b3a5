/** One row of a link file. */
export interface LinkRow {
  /** 0 in a file without times. */
  seconds: number;
  /** RSSI in dBm, or SNR in dB. NaN where nothing was heard. */
  levelDb: number;
  /** From 0 to 1. NaN where none is given. */
  deliveryRatio: number;
  /** The frames behind the ratio, where the file counts them. */
  frameCount?: number;
  /** Where the file has it beside the RSSI. */
  snrDb?: number;
  txPowerDbm?: number;
  /** The gain of both ends' antennas, where a site list gives them. */
  antennasDb?: number;
  /** Between the two ends, in a range test. */
  metres?: number;
}

/** One direction on one channel. The ends are places in `Survey.ids`. */
export interface SurveyedLink {
  source: number;
  destination: number;
  /** Empty where the file names none. */
  channel: string;
  /** By rising time. */
  rows: LinkRow[];
}

/** What a link file says. */
export interface Survey {
  format: 'k7' | 'table';
  ids: string[];
  level: 'rssi' | 'snr';
  /** Where the levels were not measured: path gains, which are the RSSI for 0 dBm sent, or a guess beside a ratio. */
  levelsAre?: 'gains' | 'assumed';
  /** Those that the file states, rising. */
  spreadingFactors?: number[];
  /** Whether the rows' own distances stand in for a layout. The ids are then the file's own. */
  isRangeTest?: boolean;
  /** Where a site list gives powers: that of the sites for which it gives none. */
  usualDbm?: number;
  /** Those of `links`, rising. */
  channels: string[];
  links: SurveyedLink[];
  hasTimes: boolean;
  hasRatios: boolean;
  /** Of the frames behind the delivery ratios, if the file or an option says. */
  frameBytes?: number;
  /** What to check before trusting this reading. */
  warnings: string[];
}

export const DEFAULT_FRAME_BYTES = 100;

export function isHeard({ levelDb }: LinkRow): boolean {
  return !Number.isNaN(levelDb);
}

/** NaN if nothing was heard. */
export function meanLevelDbOf(rows: readonly LinkRow[]): number {
  const heard = rows.filter(isHeard);
  return heard.reduce((sum, { levelDb }) => sum + levelDb, 0) / heard.length;
}

export function lastSecondsOf({ links }: Pick<Survey, 'links'>): number {
  return links.reduce((last, { rows }) => Math.max(last, rows[rows.length - 1].seconds), 0);
}

/** The median time from one measurement of a link to its next; 0 if none is measured twice. */
export function roundSecondsOf({ links }: Pick<Survey, 'links'>): number {
  const gaps = links.flatMap(({ rows }) => rows.slice(1).map(({ seconds }, before) => seconds - rows[before].seconds));
  const sorted = Float64Array.from(gaps.filter((gap) => gap > 0)).sort();
  return sorted[sorted.length >> 1] ?? 0;
}

export function withRows(survey: Survey, change: (row: LinkRow) => LinkRow): Survey {
  return { ...survey, links: survey.links.map((link) => ({ ...link, rows: link.rows.map(change) })) };
}
