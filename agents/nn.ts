import type { Agent } from 'wanet/agent';

/** Nearest neighbour: −r. It needs positions only. */
const nn: Agent = {
  name: 'nn',
  create: () => ({ score: (view, index) => -view.distance[index] }),
};

export default nn;
