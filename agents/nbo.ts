import { type Agent, rateAt, typicalInterference } from 'wanet/agent';

/** Narrow-knowledge bound-optimal (Richter and Bergel): r log₂(1 + S/(γ + σ²)). */
const nbo: Agent = {
  name: 'nbo',
  create({ network }) {
    const disturbance = typicalInterference(network) + network.noisePower;
    return { score: (view, index) => view.distance[index] * rateAt(view.signal[index] / disturbance) };
  },
};

export default nbo;
