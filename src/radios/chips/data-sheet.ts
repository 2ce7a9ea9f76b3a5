export interface Currents {
  sendingMilliamps: number;
  listeningMilliamps: number;
  asleepMilliamps: number;
}

/** In rising order of power. */
export type SendingCurve = readonly (readonly [dbm: number, milliamps: number])[];

/** A real transceiver's figures. Those after the first three are defaults for the scenario's keys of the same names. */
export interface DataSheet {
  /** `sendingMilliamps` is for a chip that has no curve. */
  currents: Omit<Currents, 'sendingMilliamps'> & Partial<Currents>;
  sendingCurve?: SendingCurve;
  /** All that it can send at, in rising order. Left out, any power will do. */
  powersDbm?: readonly number[];
  sensitivityDbm?: number;
  ccaDbm?: number;
  interferenceWeightDb?: number;
  wakeSeconds?: number;
  retuneSeconds?: number;
  rssi?: {
    stepDb?: number;
    floorDbm?: number;
    maxOffsetDb?: number;
    snrStepDb?: number;
    maxSnrDb?: number;
    includesNoise?: boolean;
  };
}

export const wholeDbm = (least: number, most: number): number[] =>
  Array.from({ length: most - least + 1 }, (_, step) => least + step);

/** Linear in dBm between the curve's points, and level beyond its ends. */
export function sendingMilliampsAt({ sendingCurve: curve, currents }: DataSheet, dbm: number): number {
  if (!curve) return currents.sendingMilliamps as number;
  const above = curve.findIndex(([power]) => power > dbm);
  if (above <= 0) return curve[above === 0 ? 0 : curve.length - 1][1];
  const [[lowDbm, low], [highDbm, high]] = [curve[above - 1], curve[above]];
  return low + ((high - low) * (dbm - lowDbm)) / (highDbm - lowDbm);
}
