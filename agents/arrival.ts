import { type Agent, fadedArrival, pathGain } from 'wanet/agent';

/**
 * The metric for a fixed rate: r · P(the frame arrives | the gain g, of correlation c). The channel is now c√g plus
 * complex Gaussian noise of power 1 − c². It assumes Rayleigh fading around the path loss, that c is right, and that no
 * other frame is on the air.
 */
const arrival: Agent = {
  name: 'arrival',
  create(context) {
    const { network } = context;
    const chanceOf = fadedArrival(context);
    return {
      score(view, index) {
        const distance = view.distance[index];
        const trust = view.correlation[index] ** 2;
        const known = trust * view.signal[index];
        const unknown = (1 - trust) * pathGain(distance ** 2, network);
        return distance * chanceOf(known / network.noisePower, unknown / network.noisePower);
      },
    };
  },
};

export default arrival;
