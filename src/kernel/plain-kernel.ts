import { scramble } from '../math/random.js';
import {
  type Cells,
  CLUSTER,
  type Field,
  FREQUENCY_SETS,
  type Kernel,
  LISTENER,
  LISTENER_BITS,
  SINUSOIDS_PER_QUADRATURE,
  SOURCE,
} from './kernel.js';

const exponential = (bits: number): number => -Math.log(((bits >>> 8) | 1) / 2 ** 24);
const radians = (phase: number): number => (2 * Math.PI * (phase | 0)) / 2 ** 32;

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
    if (isAddressed || squared <= field.trackedSquared) addLink(sources.integers[source + SOURCE.frame]);
    else power += exponential(scramble(key)) * squared ** (-alpha / 2);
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

  fadeIndependently({ keys, gains }, count, slotKey) {
    for (let link = 0; link < count; link++) gains[link] = exponential(scramble(scramble(keys[link]) ^ slotKey));
  },

  fadeByKnots({ keys, gains }, count, knots) {
    for (let link = 0; link < count; link++) {
      let real = 0;
      let imaginary = 0;
      for (let knot = 0; knot < knots.count; knot++) {
        const bits = scramble(scramble(keys[link]) ^ knots.keys[knot]);
        const length = knots.weights[knot] * Math.sqrt(exponential(bits));
        real += length * Math.cos(radians(scramble(~bits)));
        imaginary += length * Math.sin(radians(scramble(~bits)));
      }
      gains[link] = real ** 2 + imaginary ** 2;
    }
  },

  fadeBySinusoids({ keys, gains }, count, { frequencies, salts }, slot) {
    for (let link = 0; link < count; link++) {
      const key = scramble(keys[link]);
      const row = (key & (FREQUENCY_SETS - 1)) * salts.length;
      const quadratures = [0, 0];
      for (let sinusoid = 0; sinusoid < salts.length; sinusoid++) {
        const salted = Math.imul(key ^ salts[sinusoid], 0x7feb352d);
        const phase = Math.imul(salted ^ (salted >>> 15), 0x846ca68b) + Math.imul(frequencies[row + sinusoid], slot);
        quadratures[sinusoid < SINUSOIDS_PER_QUADRATURE ? 0 : 1] += Math.cos(radians(phase));
      }
      gains[link] = (quadratures[0] ** 2 + quadratures[1] ** 2) / SINUSOIDS_PER_QUADRATURE;
    }
  },
};
