// A routing agent for wanet. 'wanet/agent' needs no installing: wanet supplies it.
import { type Agent, fromDecibels, NO_RELAY, typicalInterference } from 'wanet/agent';

const agent: Agent = {
  name: 'my-agent',
  // Runs once per node, so keep each node's state in here.
  create({ network, options }) {
    const { marginDb = 6 } = options; // routing.options.marginDb
    if (typeof marginDb !== 'number') throw new Error('routing.options.marginDb must be a number');
    const least = (typicalInterference(network) + network.noisePower) * fromDecibels(marginDb);
    return {
      // The farthest neighbour whose signal clears the interference and noise by the margin; else the strongest.
      choose({ count, signal, distance }) {
        let farthest = NO_RELAY;
        let strongest = NO_RELAY;
        for (let index = 0; index < count; index++) {
          if (strongest === NO_RELAY || signal[index] > signal[strongest]) strongest = index;
          if (signal[index] < least) continue;
          if (farthest === NO_RELAY || distance[index] > distance[farthest]) farthest = index;
        }
        return farthest !== NO_RELAY ? farthest : strongest;
      },
    };
  },
};

export default agent;
