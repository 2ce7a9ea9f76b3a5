import { type Agent, goodputOf, pathGain } from 'wanet/agent';

/**
 * The paper's metric on a radio with real rates: r · the best rate's expected goodput, given the gain g, of correlation
 * c. The channel is now c√g plus complex Gaussian noise of power 1 − c². It assumes Rayleigh fading around the path
 * loss, that c is right, that the rate control finds that rate, and that no other frame is on the air.
 */
const goodput: Agent = {
  name: 'goodput',
  create(context) {
    const { network } = context;
    const goodputAt = goodputOf(context);
    return {
      score(view, index) {
        const distance = view.distance[index];
        const trust = view.correlation[index] ** 2;
        const known = trust * view.signal[index];
        const unknown = (1 - trust) * pathGain(distance ** 2, network);
        return distance * goodputAt(known / network.noisePower, unknown / network.noisePower);
      },
    };
  },
};

export default goodput;
