import type { FadingBatch, Kernel } from '../../kernel/kernel.js';
import type { FadingLaw } from '../../math/fading-law.js';
import { type Key, purposeKey, subkey } from '../../math/random.js';
import { gaussMarkov } from './gauss-markov.js';
import { jakes } from './jakes.js';
import type { FadingProcess } from './process.js';

const LANES = 4;

/** Reciprocal Rayleigh fading: the power gain |h|² of any link at any slot. */
export class Fading {
  readonly fill: FadingProcess;
  /** The mean of the whole gain over links and time. */
  readonly meanGain: number = 1;
  readonly shadowingSigmaDb: number = 0;
  private readonly nodeKeys: Int32Array;
  private readonly single: FadingBatch;

  constructor(
    private readonly kernel: Kernel,
    law: FadingLaw,
    seed: number,
    nodeCount: number,
  ) {
    const linkKey = purposeKey(seed, 'link');
    this.nodeKeys = Int32Array.from({ length: nodeCount }, (_, node) => subkey(linkKey, node));
    this.single = this.batchFor(1);
    this.fill = processFor(kernel, purposeKey(seed, 'fading'), law);
  }

  batchFor(linkCount: number): FadingBatch {
    const cells = linkCount + LANES;
    return { keys: this.kernel.allocate(cells).integers, gains: this.kernel.allocate(cells).floats };
  }

  /** A sum, so both directions share it. */
  keyOf(first: number, second: number): Key {
    return (this.nodeKeys[first] + this.nodeKeys[second]) | 0;
  }

  /** Fills in the gains of the links between `node` and the first `count` of `others`. */
  fillAround(batch: FadingBatch, node: number, others: ArrayLike<number>, count: number, slot: number): void {
    for (let index = 0; index < count; index++) batch.keys[index] = this.keyOf(node, others[index]);
    this.fill(batch, count, slot);
  }

  gainOf(first: number, second: number, slot: number): number {
    this.single.keys[0] = this.keyOf(first, second);
    this.fill(this.single, 1, slot);
    return this.single.gains[0];
  }
}

function processFor(kernel: Kernel, key: Key, law: FadingLaw): FadingProcess {
  if (law.model === 'none') return (batch, count) => void batch.gains.fill(1, 0, count);
  if (law.model === 'jakes') return jakes(kernel, key, law.cyclesPerSlot);
  if (law.model === 'gauss-markov') return gaussMarkov(kernel, key, law.correlation);
  return (batch, count, slot) => kernel.fadeIndependently(batch, count, subkey(key, slot));
}
