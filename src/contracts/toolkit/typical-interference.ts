import jStat from 'jstat';
import type { Network } from '../agent/agent.js';

/** NBO's stand-in for the interference: γ = (2/α) (απλp Γ(1 + 2/α) / (α − 2))^(α/2). */
export function typicalInterference({ alpha, density, pTx }: Pick<Network, 'alpha' | 'density' | 'pTx'>): number {
  const base = (alpha * Math.PI * density * pTx * jStat.gammafn(1 + 2 / alpha)) / (alpha - 2);
  return (2 / alpha) * base ** (alpha / 2);
}
