/** A wanet_tuning: a word with a bit for each part that it gives, and then the parts. */

import type { RawFrame, TuningChange } from '../../contracts/stack/stack.js';
import { type Arguments, toWord } from './firmware-abi.js';

/** Each with the number of C's units in ours. */
const PARTS = [
  ['channel', 1],
  ['txPowerDbm', 1000],
  ['spreadingFactor', 1],
  ['rateMbps', 1000],
] as const;
const TUNING_BYTES = 4 * (1 + PARTS.length);

/** Undefined for a null pointer. */
export function readTuningArgument(args: Arguments): TuningChange | undefined {
  const bytes = args.struct(TUNING_BYTES);
  if (!bytes) return undefined;
  const [given, ...values] = new Int32Array(new Uint8Array(bytes).buffer);
  if (given >>> PARTS.length) throw new Error(`a wanet_tuning has no parts ${given}`);
  const change: { -readonly [Key in keyof TuningChange]: number } = {};
  for (const [bit, [key, scale]] of PARTS.entries()) {
    if (given & (1 << bit)) change[key] = values[bit] / scale;
    else if (given === 0 && values[bit] !== 0) throw new Error('a wanet_tuning has values, but its parts are 0');
  }
  return change;
}

export function tuningBytes(tuning: TuningChange): Uint8Array {
  const given = PARTS.reduce((bits, [key], bit) => bits | (Number(tuning[key] !== undefined) << bit), 0);
  return new Uint8Array(
    Int32Array.of(given, ...PARTS.map(([key, scale]) => toWord(scale * (tuning[key] ?? 0)))).buffer,
  );
}

/** A wanet_arrival, without the padding at its end. */
export function arrivalBytes({ startUs = 0, tuning }: RawFrame): Uint8Array {
  return Buffer.concat([new Uint8Array(BigInt64Array.of(BigInt(startUs)).buffer), tuningBytes(tuning ?? {})]);
}
