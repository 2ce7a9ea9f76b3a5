import { type Agent, fromDecibels } from 'wanet/agent';

/** The farthest neighbour whose S/ρ reaches `thresholdDb`, after Weber et al.; no relay if there is none. */
const threshold: Agent = {
  name: 'threshold',
  create({ options: { thresholdDb } }) {
    if (typeof thresholdDb !== 'number') throw new Error('set routing.thresholdDb to a number');
    const leastSignal = fromDecibels(thresholdDb);
    return {
      score: (view, index) => (view.signal[index] >= leastSignal ? view.distance[index] : Number.NEGATIVE_INFINITY),
    };
  },
};

export default threshold;
