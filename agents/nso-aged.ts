import { type Agent, pathGain, rateOverPlane } from 'wanet/agent';

/**
 * `nso` averaged over what the channel may be now: a known part c²S and a Rayleigh part of mean (1 − c²) r^−α.
 * It assumes Rayleigh fading around the path loss, with no shadowing, and that c is right.
 */
const nsoAged: Agent = {
  name: 'nso-aged',
  create({ network }) {
    const rate = rateOverPlane(network);
    return {
      score(view, index) {
        const distance = view.distance[index];
        const trust = view.correlation[index] ** 2;
        return distance * rate(trust * view.signal[index], (1 - trust) * pathGain(distance ** 2, network));
      },
    };
  },
};

export default nsoAged;
