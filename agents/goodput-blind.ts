import { type Agent, goodputOf, pathGain } from 'wanet/agent';

/** `goodput` with c = 0. It needs positions only, so it shows what gains are worth to the choice of relay. */
const goodputBlind: Agent = {
  name: 'goodput-blind',
  create(context) {
    const { network } = context;
    const goodputAt = goodputOf(context);
    return {
      score: ({ distance }, index) =>
        distance[index] * goodputAt(0, pathGain(distance[index] ** 2, network) / network.noisePower),
    };
  },
};

export default goodputBlind;
