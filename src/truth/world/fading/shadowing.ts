import { evenPoints } from '../../../math/even-points.js';
import { nepersOf } from '../../../math/gain-law.js';
import { type Key, subkey, uniform } from '../../../math/random.js';
import type { Kernel } from '../../kernel/kernel.js';
import { PlaneWaves, type Trajectories } from './plane-waves.js';
import type { FadingProcess } from './process.js';

/** A power factor 10^(σz/10), with z standard normal. Without a decorrelation distance a link keeps its z. */
export interface Shadowing {
  sigmaDb: number;
  decorrelationDistance?: number;
}

/**
 * Once the ends have moved Δ_a and Δ_b, z has the correlation exp(−(Δ_a + Δ_b)/d). In the plane that takes waves of
 * which the share 1/√(1 + k²d²) have a wavenumber above k.
 */
export function shadowing(
  kernel: Kernel,
  key: Key,
  { sigmaDb, decorrelationDistance }: Shadowing,
  trajectories: Trajectories,
): FadingProcess {
  const nepers = nepersOf(sigmaDb);
  if (decorrelationDistance === undefined) return (batch, count) => kernel.shadowByKeys(batch, count, nepers);
  const point = evenPoints(~key, 4);
  const waves = new PlaneWaves(kernel, key, trajectories, decorrelationDistance, (index) => ({
    ends: [0, 2].map((axis) => ({
      turns: point(index, axis),
      cyclesPerLength: Math.sqrt((1 - point(index, axis + 1)) ** -2 - 1) / (2 * Math.PI * decorrelationDistance),
    })),
    cyclesPerSlot: 0,
  }));
  return (batch, count, slot) => {
    waves.place(batch.ends, count, slot);
    kernel.shadowByWaves(batch, count, waves, nepers);
  };
}

/**
 * The cheap form, for the many links that only interfere: a node's key changes with its square of a shifted grid. A
 * side of 4d/π makes the chance of keeping it fall at first as exp(−Δ/d) does.
 */
export function keyOfSquare(nodeKey: Key, x: number, y: number, decorrelationDistance: number): Key {
  const perSide = Math.PI / (4 * decorrelationDistance);
  const column = Math.floor(x * perSide + uniform(nodeKey));
  const row = Math.floor(y * perSide + uniform(subkey(nodeKey, 0)));
  return subkey(subkey(nodeKey, column), row);
}
