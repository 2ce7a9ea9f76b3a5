import type { Network } from '../agent/agent.js';

/** Builds something once for all nodes of a network, as a table in ROM would be. It must hold no node's state. */
export function perNetwork<Shared>(build: (network: Network) => Shared): (network: Network) => Shared {
  const built = new WeakMap<Network, Shared>();
  return (network) => {
    if (!built.has(network)) built.set(network, build(network));
    return built.get(network) as Shared;
  };
}
