import { type Agent, perNetwork, rateOverPlane, tabulate } from 'wanet/agent';

/** q by ln S, from far below the zone edge's mean signal to far above it. */
const rateTableFor = perNetwork((network) => {
  const rate = rateOverPlane(network);
  const logEdge = -network.alpha * Math.log(network.zoneRadius);
  return tabulate((logSignal) => rate(Math.exp(logSignal)), logEdge - 20, logEdge + 40, 1 / 64);
});

/** Narrow-knowledge statistically optimal (Richter and Bergel): r q(S), q(S) = E log₂(1 + S/(J + σ²)). */
const nso: Agent = {
  name: 'nso',
  create({ network }) {
    const rate = rateTableFor(network);
    return { score: (view, index) => view.distance[index] * rate(Math.log(view.signal[index])) };
  },
};

export default nso;
