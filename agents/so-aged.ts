import { type Agent, optimalRouter } from 'wanet/agent';

/** `so` averaged over what the channel may be now, given each gain's correlation with it. */
const soAged: Agent = {
  name: 'so-aged',
  create: ({ network }) => optimalRouter(network, (view, index) => view.correlation[index]),
};

export default soAged;
