import { scramble } from '../../math/random.js';
import {
  type Amplitudes,
  type Cells,
  CLUSTER,
  type FadingBatch,
  type Field,
  FREQUENCY_SETS,
  type Kernel,
  LISTENER,
  LISTENER_BITS,
  SINUSOIDS_PER_QUADRATURE,
  SOURCE,
  WAVE,
  WAVES_PER_LINK,
  type Waves,
} from './kernel.js';

const exponential = (bits: number): number => -Math.log(((bits >>> 8) | 1) / 2 ** 24);
const radians = (phase: number): number => (2 * Math.PI * (phase | 0)) / 2 ** 32;

function freshFading(bits: number, { direct, scattered }: Amplitudes): number {
  const length = scattered * Math.sqrt(exponential(bits));
  return direct === 0
    ? exponential(bits)
    : direct ** 2 + length * (length + 2 * direct * Math.cos(radians(scramble(~bits))));
}

function shadowOf(key: number, nepers: number): number {
  const bits = scramble(~key);
  return Math.exp(nepers * Math.sqrt(2 * exponential(bits)) * Math.cos(radians(scramble(~bits))));
}

/** I and Q of a link, given how far each sinusoid of its set has turned from its starting phase. */
function quadraturesOf(
  linkKey: number,
  salts: Int32Array,
  turned: (set: number, sinusoid: number) => number,
): number[] {
  const key = scramble(linkKey);
  const quadratures = [0, 0];
  for (let sinusoid = 0; sinusoid < salts.length; sinusoid++) {
    const salted = Math.imul(key ^ salts[sinusoid], 0x7feb352d);
    const phase = Math.imul(salted ^ (salted >>> 15), 0x846ca68b) + turned(key & (FREQUENCY_SETS - 1), sinusoid);
    quadratures[sinusoid < SINUSOIDS_PER_QUADRATURE ? 0 : 1] += Math.cos(radians(phase));
  }
  return quadratures;
}

function sumWaves({ keys, ends }: FadingBatch, link: number, { table, salts, places }: Waves, slot: number): number[] {
  const [first, second] = [2 * ends[2 * link], 2 * ends[2 * link + 1]];
  const factors = [places[first], places[first + 1], places[second], places[second + 1], slot];
  return quadraturesOf(keys[link], salts, (set, wave) =>
    factors.reduce(
      (sum, factor, column) => sum + Math.imul(table[set * WAVE.cells + column * WAVES_PER_LINK + wave], factor),
      0,
    ),
  );
}

function powerOf([real, imaginary]: number[], { direct, scattered }: Amplitudes): number {
  const shifted = scattered * real + direct * Math.sqrt(SINUSOIDS_PER_QUADRATURE);
  return (shifted ** 2 + (scattered * imaginary) ** 2) / SINUSOIDS_PER_QUADRATURE;
}

function keepParts({ parts }: FadingBatch, link: number, real: number, imaginary: number): void {
  if (parts) [parts.reals[link], parts.imaginaries[link]] = [real, imaginary];
}

function storeSum(batch: FadingBatch, link: number, quadratures: number[], amplitudes: Amplitudes): void {
  const scale = amplitudes.scattered / Math.sqrt(SINUSOIDS_PER_QUADRATURE);
  batch.gains[link] = powerOf(quadratures, amplitudes);
  keepParts(batch, link, amplitudes.direct + scale * quadratures[0], scale * quadratures[1]);
}

function interferenceAt(field: Field, listener: number, addLink: (frame: number) => void): number {
  const { listeners, sources, clusters, alpha, period } = field;
  const squaredDistanceTo = (points: Cells, point: number): number => {
    const dx = Math.abs(listeners.floats[LISTENER.x + listener] - points.floats[point]);
    const dy = Math.abs(listeners.floats[LISTENER.y + listener] - points.floats[point + 1]);
    return Math.min(dx, period - dx) ** 2 + Math.min(dy, period - dy) ** 2;
  };
  let power = 0;
  for (let source = 0; source < field.sourceCount * SOURCE.width; source += SOURCE.width) {
    const squared = squaredDistanceTo(sources, source);
    const isAddressed = sources.integers[source + SOURCE.addressee] === listeners.integers[LISTENER.address + listener];
    const key = (listeners.integers[LISTENER.key + listener] + sources.integers[source + SOURCE.key]) | 0;
    const shadowKey = listeners.integers[LISTENER.shadowKey + listener] + sources.integers[source + SOURCE.shadowKey];
    if (isAddressed || squared <= field.trackedSquared) addLink(sources.integers[source + SOURCE.frame]);
    else
      power +=
        freshFading(scramble(key), field.amplitudes) * shadowOf(shadowKey, field.nepers) * squared ** (-alpha / 2);
  }
  for (let cluster = 0; cluster < field.clusterCount * CLUSTER.width; cluster += CLUSTER.width) {
    const squared = squaredDistanceTo(clusters, cluster);
    const weight =
      clusters.floats[cluster + CLUSTER.weight] * (1 + clusters.floats[cluster + CLUSTER.spread] / squared);
    power += weight * squared ** (-alpha / 2);
  }
  return power;
}

/** The kernel in plain double-precision TypeScript, one link at a time: the reference for the SIMD one. */
export const plainKernel: Kernel = {
  allocate(cellCount) {
    const floats = new Float32Array(cellCount);
    return { floats, integers: new Int32Array(floats.buffer) };
  },

  interfere(field) {
    let linkCount = 0;
    for (let listener = 0; listener < field.listenerCount; listener++) {
      field.listeners.floats[LISTENER.power + listener] = interferenceAt(field, listener, (frame) => {
        field.links[linkCount++] = (frame << LISTENER_BITS) | listener;
      });
    }
    return linkCount;
  },

  fadeIndependently(batch, count, amplitudes, slotKey) {
    for (let link = 0; link < count; link++) {
      const bits = scramble(scramble(batch.keys[link]) ^ slotKey);
      batch.gains[link] = freshFading(bits, amplitudes);
      if (!batch.parts) continue;
      const [length, angle] = [amplitudes.scattered * Math.sqrt(exponential(bits)), radians(scramble(~bits))];
      keepParts(batch, link, amplitudes.direct + length * Math.cos(angle), length * Math.sin(angle));
    }
  },

  fadeByKnots(batch, count, knots) {
    const { keys, gains } = batch;
    for (let link = 0; link < count; link++) {
      let real = knots.direct;
      let imaginary = 0;
      for (let knot = 0; knot < knots.count; knot++) {
        const bits = scramble(scramble(keys[link]) ^ knots.keys[knot]);
        const length = knots.weights[knot] * Math.sqrt(exponential(bits));
        real += length * Math.cos(radians(scramble(~bits)));
        imaginary += length * Math.sin(radians(scramble(~bits)));
      }
      gains[link] = real ** 2 + imaginary ** 2;
      keepParts(batch, link, real, imaginary);
    }
  },

  fadeBySinusoids(batch, count, { frequencies, salts }, amplitudes, slot) {
    const turned = (set: number, sinusoid: number): number =>
      Math.imul(frequencies[set * salts.length + sinusoid], slot);
    for (let link = 0; link < count; link++)
      storeSum(batch, link, quadraturesOf(batch.keys[link], salts, turned), amplitudes);
  },

  fadeByWaves(batch, count, waves, amplitudes, slot) {
    for (let link = 0; link < count; link++) storeSum(batch, link, sumWaves(batch, link, waves, slot), amplitudes);
  },

  shadowByKeys({ keys, gains }, count, nepers) {
    for (let link = 0; link < count; link++) gains[link] *= shadowOf(keys[link], nepers);
  },

  shadowByWaves(batch, count, waves, nepers) {
    for (let link = 0; link < count; link++) {
      const [real, imaginary] = sumWaves(batch, link, waves, 0);
      batch.gains[link] *= Math.exp((nepers * (real + imaginary)) / Math.sqrt(SINUSOIDS_PER_QUADRATURE));
    }
  },
};
