import { type Agent, pathGain, rateAt, typicalInterference } from 'wanet/agent';

/** e^(−Euler's γ): the geometric mean of a Rayleigh gain. */
const UNSEEN_GAIN = 0.5614594835668851;

/**
 * `nbo` with the gain g, of correlation c, replaced by c²g + e^(−γ)(1 − c²).
 * It assumes Rayleigh fading around the path loss, with no shadowing, and that c is right.
 */
const nboAged: Agent = {
  name: 'nbo-aged',
  create({ network }) {
    const disturbance = typicalInterference(network) + network.noisePower;
    return {
      score(view, index) {
        const distance = view.distance[index];
        const trust = view.correlation[index] ** 2;
        const signal = trust * view.signal[index] + (1 - trust) * UNSEEN_GAIN * pathGain(distance ** 2, network);
        return distance * rateAt(signal / disturbance);
      },
    };
  },
};

export default nboAged;
