import { type Agent, optimalRouter } from 'wanet/agent';

/**
 * `so` averaged over what the channel may be now, given each gain's correlation with it.
 * It assumes Rayleigh fading around the path loss, with no shadowing, and that c is right.
 */
const soAged: Agent = {
  name: 'so-aged',
  create: ({ network }) => optimalRouter(network, (view, index) => view.correlation[index]),
};

export default soAged;
