import { integrate, quadraturePoints } from '../../math/quadrature.js';
import { distanceToZoneEdge } from './geometry.js';
import type { RateIntegral } from './rate-integral.js';

const ROWS_PER_E_FOLD = 48;
const TAIL_RANGE = 40;
const TAIL_STEPS_PER_UNIT = 64;
/** r₀(φ) bends sharply at a right angle for a relay near the edge, so a panel ends there. */
const ANGLES = quadraturePoints(0, Math.PI, 12);

/**
 * e^(−zσ²) · exp(−λp ∬ z/(z + x^α) dA) over the plane outside the zone, with x measured from a relay at r.
 * Rows over z are tabulated when first needed, more densely toward the edge, where they change fastest.
 */
export class OutsideZone {
  private readonly rows: Float64Array[] = [];
  private readonly softening: number;
  private readonly tail: (logRatio: number) => number;

  constructor(
    private readonly integral: RateIntegral,
    private readonly alpha: number,
  ) {
    this.softening = 0.02 * Math.min(1, integral.knee ** (1 / alpha));
    this.tail = tailIntegral(alpha);
  }

  /** Multiplies `terms`, from step `first` on, by the factor for a relay at `distance` zone radii. */
  applyTo(terms: Float64Array, first: number, distance: number): void {
    const place = ROWS_PER_E_FOLD * Math.log((1 + this.softening) / (Math.max(0, 1 - distance) + this.softening));
    const inner = this.row(Math.floor(place));
    const outer = this.row(Math.floor(place) + 1);
    const share = place - Math.floor(place);
    for (let step = first; step < terms.length; step++)
      terms[step] *= inner[step] + share * (outer[step] - inner[step]);
  }

  /** Row 0 is the centre's, where the outside is felt least. */
  row(index: number): Float64Array {
    this.rows[index] ??= this.computeRow(Math.min(1, (1 + this.softening) * -Math.expm1(-index / ROWS_PER_E_FOLD)));
    return this.rows[index];
  }

  private computeRow(distance: number): Float64Array {
    const { alpha, integral } = this;
    const logEdges = ANGLES.map(({ at }) => alpha * Math.log(distanceToZoneEdge(distance, at, 1)));
    return integral.z.map((z) => {
      const logZ = Math.log(z);
      let sum = 0;
      for (let ray = 0; ray < ANGLES.length; ray++) sum += 2 * ANGLES[ray].weight * this.tail(logEdges[ray] - logZ);
      return Math.exp(-integral.txDensity * z ** (2 / alpha) * sum - z * integral.noise);
    });
  }
}

/** G(v) = ∫ x/(1 + x^α) dx from e^(v/α) to ∞ = (1/α) ∫ e^(δt)/(1 + e^t) dt from v to ∞. */
function tailIntegral(alpha: number): (v: number) => number {
  const delta = 2 / alpha;
  const asymptote = (v: number): number => Math.exp((delta - 1) * v) / (alpha - 2);
  const density = (t: number): number => Math.exp(delta * t) / (1 + Math.exp(t)) / alpha;
  const last = 2 * TAIL_RANGE * TAIL_STEPS_PER_UNIT;
  const values = new Float64Array(last + 1);
  values[last] = asymptote(TAIL_RANGE);
  for (let step = last - 1; step >= 0; step--) {
    const v = step / TAIL_STEPS_PER_UNIT - TAIL_RANGE;
    values[step] = values[step + 1] + integrate(density, v, v + 1 / TAIL_STEPS_PER_UNIT, 1);
  }
  return (v) => {
    if (v >= TAIL_RANGE) return asymptote(v);
    if (v <= -TAIL_RANGE) return values[0] + (Math.exp(-delta * TAIL_RANGE) - Math.exp(delta * v)) / 2;
    const place = (v + TAIL_RANGE) * TAIL_STEPS_PER_UNIT;
    const step = Math.min(last - 1, Math.floor(place));
    return values[step] + (place - step) * (values[step + 1] - values[step]);
  };
}
