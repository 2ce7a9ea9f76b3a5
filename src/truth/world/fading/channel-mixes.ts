/**
 * Fading across channels. With an exponential delay profile of rms spread τ, the scattered parts of two channels Δf apart
 * have the correlation 1/(1 + j2πΔf τ). So each channel's is a weighted sum of independent processes, by a pivoted
 * Cholesky factor of that matrix. The run's own channel is the first pivot, and so is the first process alone.
 */

/** Assumed, for indoors. */
export const DEFAULT_DELAY_SPREAD_SECONDS = 20e-9;
/** Processes are added until no channel lacks more than this share of its scattered power. */
const LEAST_POWER = 1e-4;

/** One complex weight for each process. */
export type ChannelMix = readonly (readonly [real: number, imaginary: number])[];

export interface Spectrum {
  channels: readonly number[];
  ownChannel: number;
  spacingHz: number;
  delaySpreadSeconds: number;
}

export function channelMixesOf({
  channels,
  ownChannel,
  spacingHz,
  delaySpreadSeconds,
}: Spectrum): Map<number, ChannelMix> {
  const rows = [...new Set([ownChannel, ...channels])].map((channel) => ({
    channel,
    lacking: 1,
    weights: [] as [number, number][],
  }));
  for (let pivot = rows[0]; pivot.lacking > LEAST_POWER; ) {
    const [length, earlier] = [Math.sqrt(pivot.lacking), [...pivot.weights]];
    for (const row of rows.filter(({ lacking }) => lacking > 0)) {
      const turn = 2 * Math.PI * (row.channel - pivot.channel) * spacingHz * delaySpreadSeconds;
      let [real, imaginary] = [1 / (1 + turn * turn), -turn / (1 + turn * turn)];
      for (const [index, [c, d]] of earlier.entries()) {
        const [a, b] = row.weights[index];
        real -= a * c + b * d;
        imaginary -= b * c - a * d;
      }
      row.weights.push([real / length, imaginary / length]);
      row.lacking = row === pivot ? 0 : row.lacking - (real * real + imaginary * imaginary) / (length * length);
    }
    pivot = rows.reduce((most, row) => (row.lacking > most.lacking ? row : most));
  }
  return new Map(rows.map(({ channel, weights }) => [channel, weights]));
}
