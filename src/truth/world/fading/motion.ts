import { evenPoints } from '../../../math/even-points.js';
import type { MotionLaw } from '../../../math/fading-law.js';
import type { Key } from '../../../math/random.js';
import type { Amplitudes, Kernel } from '../../kernel/kernel.js';
import { PlaneWaves, type Trajectories } from './plane-waves.js';
import type { FadingProcess } from './process.js';

/**
 * Waves leave one end and reach the other from all directions alike, off scatterers that may move too. Once the ends
 * have moved Δ_a and Δ_b in a time t, the correlation is J₀(2πΔ_a/wavelength) J₀(2πΔ_b/wavelength) J₀(2π f_D t).
 */
export function motion(
  kernel: Kernel,
  key: Key,
  { wavelength, cyclesPerSlot }: MotionLaw,
  amplitudes: Amplitudes,
  trajectories: Trajectories,
): FadingProcess {
  const point = evenPoints(~key, 3);
  const waves = new PlaneWaves(kernel, key, trajectories, wavelength, (index) => ({
    ends: [0, 1].map((end) => ({ turns: point(index, end), cyclesPerLength: 1 / wavelength })),
    cyclesPerSlot: cyclesPerSlot * Math.cos(2 * Math.PI * point(index, 2)),
  }));
  return (batch, count, slot) => {
    waves.place(batch.ends, count, slot);
    kernel.fadeByWaves(batch, count, waves, amplitudes, waves.rotation.turnTo(slot));
  };
}
