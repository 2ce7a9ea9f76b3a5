import { subkey } from '../../../math/random.js';
import type { FadingBatch } from '../../kernel/kernel.js';
import type { ChannelMix } from './channel-mixes.js';
import type { FadingProcess } from './process.js';

/** Fading on another channel than the run's: h = direct + Σ weight · (h_k − direct), over independent copies h_k. */
export class Mixer {
  private readonly reals: Float64Array;
  private readonly imaginaries: Float64Array;

  /** `scratch` has room for the largest batch, and for its parts. */
  constructor(
    private readonly fade: FadingProcess,
    private readonly direct: number,
    private readonly scratch: Required<FadingBatch>,
  ) {
    this.reals = new Float64Array(scratch.keys.length);
    this.imaginaries = new Float64Array(scratch.keys.length);
  }

  fill({ keys, gains, ends }: FadingBatch, count: number, slot: number, mix: ChannelMix): void {
    const { scratch, direct, reals, imaginaries } = this;
    const { parts } = scratch;
    reals.fill(direct, 0, count);
    imaginaries.fill(0, 0, count);
    scratch.ends.set(ends.subarray(0, 2 * count));
    for (const [copy, [a, b]] of mix.entries()) {
      for (let link = 0; link < count; link++) scratch.keys[link] = copy === 0 ? keys[link] : subkey(keys[link], copy);
      this.fade(scratch, count, slot);
      for (let link = 0; link < count; link++) {
        const real = parts.reals[link] - direct;
        reals[link] += a * real - b * parts.imaginaries[link];
        imaginaries[link] += b * real + a * parts.imaginaries[link];
      }
    }
    for (let link = 0; link < count; link++) gains[link] = reals[link] ** 2 + imaginaries[link] ** 2;
  }
}
