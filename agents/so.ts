import { type Agent, optimalRouter } from 'wanet/agent';

/** Statistically optimal (Richter and Bergel): r E[log₂(1 + S/(J + σ²)) given M_j], taking every gain as true. */
const so: Agent = {
  name: 'so',
  create: ({ network }) => optimalRouter(network, () => 1),
};

export default so;
