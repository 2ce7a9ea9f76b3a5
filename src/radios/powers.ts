/** What a radio's chip draws at each power. */

import { type PacketRadioSettings, radioModelOf } from './catalogue.js';
import { type DataSheet, sendingMilliampsAt } from './chips/data-sheet.js';

/** The named chip's, or else that of the model's first, which lends only its currents. */
export function dataSheetOf(settings: PacketRadioSettings): DataSheet {
  const { chips } = radioModelOf(settings);
  if (settings.chip) return chips[settings.chip];
  const { currents, sendingCurve } = Object.values(chips)[0];
  return { currents, sendingCurve };
}

/** By a frame's power: its current over that of a frame at the run's own power. */
export function sendingCurrentRatios(settings: PacketRadioSettings, runDbm: number): (dbm: number) => number {
  const sheet = dataSheetOf(settings);
  const usual = sendingMilliampsAt(sheet, runDbm);
  return (dbm) => (dbm === runDbm ? 1 : sendingMilliampsAt(sheet, dbm) / usual);
}
