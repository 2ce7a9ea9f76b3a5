import { NO_WRAP } from '../math/plane.js';
import { integrate } from '../math/quadrature.js';
import type { Network } from '../routing/contract.js';

const MEMORY_SLOTS = 128;

/**
 * A torus stands for the infinite plane, so each listener also gets the mean interference from beyond the square
 * of side L around it: λp · 8 (L/2)^(2−α)/(α − 2) · ∫ cos^(α−2) φ dφ from 0 to π/4.
 * p is the share of nodes that transmitted lately, so the plane goes quiet when the cell does (crashes, idle nodes).
 */
export class BeyondCell {
  private readonly powerAtFullShare: number;
  private share: number;

  constructor({ alpha, density, pTx }: Network, period: number) {
    const corners = integrate((angle) => Math.cos(angle) ** (alpha - 2), 0, Math.PI / 4);
    this.powerAtFullShare =
      period === NO_WRAP ? 0 : (8 * density * (period / 2) ** (2 - alpha) * corners) / (alpha - 2);
    this.share = pTx;
  }

  get power(): number {
    return this.powerAtFullShare * this.share;
  }

  observe(transmittingShare: number): void {
    this.share += (transmittingShare - this.share) / MEMORY_SLOTS;
  }
}
