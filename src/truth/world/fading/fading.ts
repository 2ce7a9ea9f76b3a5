import { directShareOf, type FadingLaw } from '../../../math/fading-law.js';
import { amplitudesOf, type GainLaw, meanGainOf } from '../../../math/gain-law.js';
import { NO_WRAP } from '../../../math/plane.js';
import { type Key, purposeKey, subkey } from '../../../math/random.js';
import type { FadingBatch, Kernel } from '../../kernel/kernel.js';
import type { Mobility } from '../mobility/mobility.js';
import { type ChannelMix, channelMixesOf, type Spectrum } from './channel-mixes.js';
import { gaussMarkov } from './gauss-markov.js';
import { jakes } from './jakes.js';
import { Mixer } from './mixer.js';
import { motion } from './motion.js';
import type { Trajectories } from './plane-waves.js';
import type { FadingProcess } from './process.js';
import { keyOfSquare, type Shadowing, shadowing } from './shadowing.js';

const LANES = 4;

export interface Surroundings {
  shadowing?: Shadowing;
  /** Left out where the nodes stand still. */
  mobility?: Mobility;
  period?: number;
  /** Left out where there is one channel. */
  spectrum?: Spectrum;
}

/** The whole power gain of any link at any slot, the same both ways: fading |h|² times shadowing. */
export class Fading {
  /** Fills in the gains of a batch's first links, which `setLink` has named. */
  readonly fill: FadingProcess;
  readonly gainLaw: GainLaw;
  /** Over links and time. */
  readonly meanGain: number;
  readonly shadowingSigmaDb: number;
  /** Whether every gain is 1. */
  readonly isFlat: boolean;
  private readonly decorrelationDistance: number | undefined;
  private readonly followsNodes: boolean;
  private readonly nodeKeys: Int32Array;
  private readonly single: FadingBatch;
  private readonly fade: FadingProcess;
  private readonly shade: FadingProcess;
  private readonly spectrum: Spectrum | undefined;
  /** Made when another channel is first used. */
  private others: { mixes: Map<number, ChannelMix>; mixer: Mixer } | undefined;

  constructor(
    private readonly kernel: Kernel,
    law: FadingLaw,
    seed: number,
    nodeCount: number,
    { shadowing: shadows, mobility, period = NO_WRAP, spectrum }: Surroundings = {},
  ) {
    const linkKey = purposeKey(seed, 'link');
    const sigmaDb = shadows?.sigmaDb ?? 0;
    const decorrelationDistance = mobility && sigmaDb > 0 ? shadows?.decorrelationDistance : undefined;
    this.gainLaw = { directShare: directShareOf(law), sigmaDb };
    this.meanGain = meanGainOf(this.gainLaw);
    this.shadowingSigmaDb = sigmaDb;
    this.isFlat = law.model === 'none' && sigmaDb === 0;
    this.decorrelationDistance = decorrelationDistance;
    this.followsNodes = law.model === 'motion' || decorrelationDistance !== undefined;
    this.nodeKeys = Int32Array.from({ length: nodeCount }, (_, node) => subkey(linkKey, node));
    this.single = this.batchFor(1);
    const trajectories = { nodeCount: nodeCount + 1, period, mobility: withFixedEnd(mobility, nodeCount) };
    this.spectrum = law.model === 'none' ? undefined : spectrum;
    this.fade = processFor(kernel, purposeKey(seed, 'fading'), law, trajectories);
    this.shade = shadowing(kernel, purposeKey(seed, 'shadowing'), { sigmaDb, decorrelationDistance }, trajectories);
    this.fill = sigmaDb === 0 ? this.fade : inTurn(this.fade, this.shade);
  }

  batchFor(linkCount: number): FadingBatch {
    const { kernel } = this;
    const cells = linkCount + LANES;
    return {
      keys: kernel.allocate(cells).integers,
      gains: kernel.allocate(cells).floats,
      ends: kernel.allocate(this.followsNodes ? 2 * cells : 0).integers,
    };
  }

  /** A link's key is a sum, and its ends are in order, so both directions share them. */
  setLink({ keys, ends }: FadingBatch, index: number, first: number, second: number): void {
    keys[index] = this.nodeKeys[first] + this.nodeKeys[second];
    if (!this.followsNodes) return;
    ends[2 * index] = Math.min(first, second);
    ends[2 * index + 1] = Math.max(first, second);
  }

  /** Fills in the gains of the links between `node` and the first `count` of `others`. */
  fillAround(
    batch: FadingBatch,
    node: number,
    others: ArrayLike<number>,
    count: number,
    slot: number,
    channel?: number,
  ): void {
    for (let index = 0; index < count; index++) this.setLink(batch, index, node, others[index]);
    this.fillOn(channel, batch, count, slot);
  }

  gainOf(first: number, second: number, slot: number, channel?: number): number {
    this.setLink(this.single, 0, first, second);
    this.fillOn(channel, this.single, 1, slot);
    return this.single.gains[0];
  }

  /** The part of a link's gain that is not fading. */
  shadowOf(first: number, second: number, slot: number): number {
    if (this.shadowingSigmaDb === 0) return 1;
    this.setLink(this.single, 0, first, second);
    this.single.gains[0] = 1;
    this.shade(this.single, 1, slot);
    return this.single.gains[0];
  }

  /** From a transmitter that is no node and stands still. Its key tells it from others. */
  gainFromOutside(key: Key, node: number, slot: number): number {
    const { single, nodeKeys } = this;
    single.keys[0] = nodeKeys[node] + key;
    if (this.followsNodes) single.ends.set([node, nodeKeys.length]);
    this.fill(single, 1, slot);
    return single.gains[0];
  }

  /** For a node at (x, y). The sum of two nodes' keys gives the shadowing of a link that only interferes. */
  shadowKeyOf(node: number, x: number, y: number): Key {
    const { nodeKeys, decorrelationDistance } = this;
    return decorrelationDistance ? keyOfSquare(nodeKeys[node], x, y, decorrelationDistance) : nodeKeys[node];
  }

  /** Only the fading differs between channels. */
  private fillOn(channel: number | undefined, batch: FadingBatch, count: number, slot: number): void {
    const { spectrum } = this;
    if (!spectrum || channel === undefined || channel === spectrum.ownChannel) {
      this.fill(batch, count, slot);
      return;
    }
    this.others ??= { mixes: channelMixesOf(spectrum), mixer: this.newMixer() };
    this.others.mixer.fill(batch, count, slot, this.others.mixes.get(channel) as ChannelMix);
    if (this.shadowingSigmaDb > 0) this.shade(batch, count, slot);
  }

  private newMixer(): Mixer {
    const { length } = this.nodeKeys;
    const [reals, imaginaries] = [0, 1].map(() => this.kernel.allocate(length + LANES).floats);
    const scratch = { ...this.batchFor(length), parts: { reals, imaginaries } };
    return new Mixer(this.fade, amplitudesOf(this.gainLaw.directShare).direct, scratch);
  }
}

/** One more end after the nodes, which never moves. Where it stands only shifts phases that are random already. */
function withFixedEnd(mobility: Mobility | undefined, nodeCount: number): Mobility {
  return (node, slot, position) => {
    if (mobility && node < nodeCount) mobility(node, slot, position);
    else position.x = position.y = 0;
  };
}

function inTurn(fade: FadingProcess, shade: FadingProcess): FadingProcess {
  return (batch, count, slot) => {
    fade(batch, count, slot);
    shade(batch, count, slot);
  };
}

function processFor(kernel: Kernel, key: Key, law: FadingLaw, trajectories: Trajectories): FadingProcess {
  if (law.model === 'none') return (batch, count) => void batch.gains.fill(1, 0, count);
  const amplitudes = amplitudesOf(directShareOf(law));
  if (law.model === 'jakes') return jakes(kernel, key, law.cyclesPerSlot, amplitudes);
  if (law.model === 'motion') return motion(kernel, key, law, amplitudes, trajectories);
  if (law.model === 'gauss-markov') return gaussMarkov(kernel, key, law, amplitudes);
  return (batch, count, slot) => kernel.fadeIndependently(batch, count, amplitudes, subkey(key, slot));
}
