import type { FadingLaw } from '../math/fading-law.js';
import type { Network } from '../routing/contract.js';
import type { Scenario } from '../scenario/schema.js';

/** Where idle nodes never transmit, those with messages still do, and no metric works with p = 0. */
const SILENT_IDLE_SHARE = 0.001;

/** What nodes and their agents are told. It can be wrong, so the world and the broker's physics never read it. */
export interface Assumptions {
  network: Network;
  fadingLaw: FadingLaw;
}

export function assumptionsOf(scenario: Scenario, network: Network, fadingLaw: FadingLaw): Assumptions {
  const { mac, traffic, knowledge, slotSeconds } = scenario;
  const usedShare = traffic.model === 'saturated' ? 1 : mac.idleShare || SILENT_IDLE_SHARE;
  const dopplerHz = knowledge.assume?.dopplerHz;
  return {
    network: assumedNetworkOf(scenario, { ...network, pTx: network.pTx * usedShare }),
    fadingLaw: dopplerHz === undefined ? fadingLaw : { model: 'jakes', cyclesPerSlot: dopplerHz * slotSeconds },
  };
}

/** The truth, except where `knowledge.assume` says otherwise. */
export function assumedNetworkOf({ knowledge }: Pick<Scenario, 'knowledge'>, truth: Network): Network {
  const { alpha = truth.alpha, density = truth.density, pTx = truth.pTx } = knowledge.assume ?? {};
  return { ...truth, alpha, density, pTx };
}
