import { fromDecibels } from '../math/radio.js';

/** How a radio is set, to send one frame or to listen. */
export interface Tuning {
  readonly channel: number;
  readonly txPowerDbm: number;
  readonly spreadingFactor?: number;
  readonly rateMbps?: number;
}

/** The parts to set. The others stay. */
export type TuningChange = Partial<Tuning>;

/** The part of a tuning that decides who hears whom. A listener takes its band's frames at any power and rate. */
export type Band = Pick<Tuning, 'channel' | 'spreadingFactor'>;

export const powerRatio = (a: Tuning, b: Tuning): number =>
  a.txPowerDbm === b.txPowerDbm ? 1 : fromDecibels(a.txPowerDbm - b.txPowerDbm);

export const isSameBand = (a: Band, b: Band): boolean =>
  a.channel === b.channel && a.spreadingFactor === b.spreadingFactor;

/** As in "channel 2, SF 9, 14 dBm". */
export function describeTuning({ channel, spreadingFactor, rateMbps, txPowerDbm }: Tuning): string {
  const parts = [spreadingFactor && `SF ${spreadingFactor}`, rateMbps && `${rateMbps} Mbit/s`].filter(Boolean);
  return [`channel ${channel}`, ...parts, `${Number(txPowerDbm.toFixed(2))} dBm`].join(', ');
}

/** Without the keys that its radio lacks. */
export function statedPartsOf({ channel, txPowerDbm, spreadingFactor, rateMbps }: Tuning): Tuning {
  return { channel, txPowerDbm, ...(spreadingFactor && { spreadingFactor }), ...(rateMbps && { rateMbps }) };
}
