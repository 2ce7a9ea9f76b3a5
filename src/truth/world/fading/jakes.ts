import { type Key, subkey } from '../../../math/random.js';
import { type Amplitudes, FREQUENCY_SETS, type Kernel, SINUSOIDS_PER_QUADRATURE } from '../../kernel/kernel.js';
import type { FadingProcess } from './process.js';
import { Rotation } from './rotation.js';

/**
 * Correlation J₀(2π f_D k T), as a sum of sinusoids: each quadrature is Σ cos(2π f_D t cos θ_m + φ_m)/√M, with the
 * angles θ_m evenly spaced over a quarter turn, and their offset and the phases φ_m drawn per link.
 * Every link has mean gain 1 over time. E|h|⁴ = 2 − 0.75/M, against Rayleigh's 2.
 */
export function jakes(kernel: Kernel, key: Key, cyclesPerSlot: number, amplitudes: Amplitudes): FadingProcess {
  const perLink = 2 * SINUSOIDS_PER_QUADRATURE;
  const frequencies = kernel.allocate(FREQUENCY_SETS * perLink).integers;
  const salts = kernel.allocate(perLink).integers;
  const rotation = new Rotation(frequencies);
  for (let sinusoid = 0; sinusoid < perLink; sinusoid++) {
    salts[sinusoid] = subkey(key, sinusoid);
    const quadrature = Math.floor(sinusoid / SINUSOIDS_PER_QUADRATURE);
    for (let set = 0; set < FREQUENCY_SETS; set++) {
      const offset = ((set + 0.5) / FREQUENCY_SETS + quadrature / 2) % 1;
      const angle = ((Math.PI / 2) * ((sinusoid % SINUSOIDS_PER_QUADRATURE) + offset)) / SINUSOIDS_PER_QUADRATURE;
      rotation.add(set * perLink + sinusoid, cyclesPerSlot * Math.cos(angle));
    }
  }
  const sinusoids = { frequencies, salts };
  return (batch, count, slot) => kernel.fadeBySinusoids(batch, count, sinusoids, amplitudes, rotation.turnTo(slot));
}
