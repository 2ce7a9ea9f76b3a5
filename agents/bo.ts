import {
  type Agent,
  distanceToZoneEdge,
  integrate,
  pathGain,
  perNetwork,
  rateAt,
  squaredDistanceBetween,
  tabulate,
} from 'wanet/agent';

/** What the unknown nodes outside the zone do to a relay at distance r. */
const outsideFor = perNetwork(({ alpha, pTx, density, zoneRadius }) => {
  const txDensity = density * pTx;
  const guardRadius = Math.sqrt((alpha - 2) / (alpha * Math.PI * txDensity));
  /** θ: half the arc of the guard circle that lies outside the zone. */
  const arcOutside = (r: number): number => {
    const cosine = (zoneRadius ** 2 - guardRadius ** 2 - r ** 2) / (2 * guardRadius * r || Number.MIN_VALUE);
    return Math.acos(Math.max(-1, Math.min(1, cosine)));
  };
  /** exp(−λpB), with B the guard disc's area outside the zone. */
  const clearChance = (r: number): number => {
    const wedge = (angle: number): number => guardRadius ** 2 - distanceToZoneEdge(r, angle, zoneRadius) ** 2;
    return Math.exp(-txDensity * integrate(wedge, 0, arcOutside(r)));
  };
  /** J₂ */
  const interference = (r: number): number => {
    const theta = arcOutside(r);
    const ray = (angle: number): number =>
      Math.max(guardRadius, distanceToZoneEdge(r, angle, zoneRadius)) ** (2 - alpha);
    return ((2 * txDensity) / (alpha - 2)) * (theta * guardRadius ** (2 - alpha) + integrate(ray, theta, Math.PI));
  };
  const step = zoneRadius / 4096;
  return {
    guardRadius,
    clearChance: tabulate(clearChance, 0, zoneRadius, step),
    interference: tabulate(interference, 0, zoneRadius, step),
  };
});

/**
 * Bound-optimal (Richter and Bergel, Lemma 1, misprints corrected): p_Z r log₂(1 + S/(J₁ + J₂ + σ²)), where p_Z is
 * the chance that nobody transmits within the guard radius r_Z of the relay, and J₁ + J₂ the mean interference then.
 */
const bo: Agent = {
  name: 'bo',
  create({ network }) {
    const outside = outsideFor(network);
    return {
      score(view, relay) {
        const distance = view.distance[relay];
        let clearChance = outside.clearChance(distance);
        let disturbance = outside.interference(distance) + network.noisePower;
        for (let other = 0; other < view.count; other++) {
          if (other === relay) continue;
          const squaredGap = squaredDistanceBetween(view, relay, other);
          if (squaredGap <= outside.guardRadius ** 2) clearChance *= 1 - network.pTx;
          else disturbance += network.pTx * pathGain(squaredGap, network);
        }
        return clearChance * distance * rateAt(view.signal[relay] / disturbance);
      },
    };
  },
};

export default bo;
