import type { Network } from '../../../contracts/agent/agent.js';
import type { FarGains } from '../../../math/far-gains.js';
import { NO_WRAP } from '../../../math/plane.js';
import { integrate } from '../../../math/quadrature.js';
import type { Key } from '../../../math/random.js';
import type { World } from '../../world/world.js';

const MEMORY_SLOTS = 128;

/** What decides how often nodes transmit. */
export interface Activity {
  mac: { idleShare: number };
  traffic: { model: string };
}

/**
 * A torus stands for the infinite plane, so each listener also gets the mean interference from beyond the square
 * of side L around it: λp · 8 (L/2)^(2−α)/(α − 2) · ∫ cos^(α−2) φ dφ from 0 to π/4.
 * The plane follows the cell: λ is that of the nodes that are up now, and p the share of them that transmitted lately.
 * Shadowing raises that mean, and spreads the power widely around it.
 */
export class BeyondCell {
  private power = 0;
  private transmitterCount = 0;
  private readonly alpha: number;
  private readonly powerAtFullShare: number;
  private readonly isDown: Uint8Array;
  private activity: number;

  constructor(
    { alpha, density, pTx }: Network,
    { mac, traffic }: Activity,
    { period, isDown }: World,
    private readonly farGains: FarGains,
  ) {
    const corners = integrate((angle) => Math.cos(angle) ** (alpha - 2), 0, Math.PI / 4);
    this.powerAtFullShare =
      period === NO_WRAP ? 0 : (8 * density * (period / 2) ** (2 - alpha) * corners) / (alpha - 2);
    this.alpha = alpha;
    this.isDown = isDown;
    this.activity = traffic.model === 'saturated' ? pTx : pTx * mac.idleShare;
  }

  observe(transmitterCount: number): void {
    if (this.powerAtFullShare === 0) return;
    const { isDown } = this;
    let upCount = isDown.length;
    for (let node = 0; node < isDown.length; node++) upCount -= isDown[node];
    if (upCount > 0) this.activity += (transmitterCount / upCount - this.activity) / MEMORY_SLOTS;
    this.power = this.powerAtFullShare * this.activity * (upCount / isDown.length);
    this.transmitterCount = this.activity * upCount;
  }

  powerAt(key: Key): number {
    return this.power * this.farGains.beyond(this.transmitterCount, this.alpha, key);
  }
}
