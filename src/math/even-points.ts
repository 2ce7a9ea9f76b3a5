import { type Key, subkey, uniform } from './random.js';

/**
 * Points of the unit cube of which any run is spread far more evenly than random ones: each step adds φ^−(axis + 1),
 * with φ^(dimensions + 1) = φ + 1 (a Kronecker sequence). The key shifts them all.
 */
export function evenPoints(key: Key, dimensions: number): (index: number, axis: number) => number {
  let root = 2;
  for (let round = 0; round < 64; round++) root = (1 + root) ** (1 / (dimensions + 1));
  const steps = Array.from({ length: dimensions }, (_, axis) => root ** -(axis + 1));
  const starts = steps.map((_, axis) => uniform(subkey(key, axis)));
  return (index, axis) => (starts[axis] + index * steps[axis]) % 1;
}
