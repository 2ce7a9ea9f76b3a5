import { type Agent, fadedArrival, pathGain } from 'wanet/agent';

/** `arrival` with c = 0: r · P(the frame arrives | r). It needs positions only, so it shows what gains are worth. */
const arrivalBlind: Agent = {
  name: 'arrival-blind',
  create(context) {
    const { network } = context;
    const chanceOf = fadedArrival(context);
    return {
      score: ({ distance }, index) =>
        distance[index] * chanceOf(0, pathGain(distance[index] ** 2, network) / network.noisePower),
    };
  },
};

export default arrivalBlind;
