/** The powers that a radio's chip can send at, and what each costs. */

import { type PacketRadioSettings, radioModelOf } from './catalogue.js';
import { type DataSheet, sendingMilliampsAt } from './chips/data-sheet.js';

/** The named chip's, or else that of the model's first, which lends only its currents. */
export function dataSheetOf(settings: PacketRadioSettings): DataSheet {
  const { chips } = radioModelOf(settings);
  if (settings.chip) return chips[settings.chip];
  const { currents, sendingCurve } = Object.values(chips)[0];
  return { currents, sendingCurve };
}

/** In rising order. Undefined where any power will do. */
export function powersDbmOf(settings: PacketRadioSettings): readonly number[] | undefined {
  return dataSheetOf(settings).powersDbm;
}

/** Undefined for a power that the chip has. */
export function whyNoPower(settings: PacketRadioSettings, dbm: number): string | undefined {
  const powers = powersDbmOf(settings);
  if (!powers || powers.includes(dbm)) return undefined;
  const [least, most] = [powers[0], powers[powers.length - 1]];
  const isRange = powers.every((power, step) => power === least + step);
  const listed = isRange ? `${least} to ${most} dBm, in whole dB` : `${powers.join(', ')} dBm`;
  return `the ${settings.chip} cannot send at ${dbm} dBm: it has ${listed}`;
}

/** By a frame's power: its current over that of a frame at the run's own power. */
export function sendingCurrentRatios(settings: PacketRadioSettings, runDbm: number): (dbm: number) => number {
  const sheet = dataSheetOf(settings);
  const usual = sendingMilliampsAt(sheet, runDbm);
  return (dbm) => (dbm === runDbm ? 1 : sendingMilliampsAt(sheet, dbm) / usual);
}
