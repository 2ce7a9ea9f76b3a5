import type { Network } from '../../contracts/agent/agent.js';
import type { FadingLaw } from '../../math/fading-law.js';
import type { Scenario } from '../schema.js';

const AGE_AWARE_AGENTS = ['so-aged', 'nso-aged', 'nbo-aged'];

/** What nodes and their agents are told. It can be wrong, so the world and the broker's physics never read it. */
export interface Assumptions {
  network: Network;
  fadingLaw: FadingLaw;
}

export function assumptionsOf(scenario: Scenario, network: Network, fadingLaw: FadingLaw): Assumptions {
  const dopplerHz = scenario.knowledge.assume?.dopplerHz;
  return {
    network: assumedNetworkOf(scenario, network),
    fadingLaw:
      dopplerHz === undefined ? fadingLaw : { model: 'jakes', cyclesPerSlot: dopplerHz * scenario.slotSeconds },
  };
}

/** The truth, except where `knowledge.assume` says otherwise. */
export function assumedNetworkOf({ knowledge }: Pick<Scenario, 'knowledge'>, truth: Network): Network {
  const { alpha = truth.alpha, density = truth.density, pTx = truth.pTx } = knowledge.assume ?? {};
  return { ...truth, alpha, density, pTx };
}

/** `knowledge.assume` in a few words, or nothing. */
export function describeAssumptions({ knowledge }: Scenario, format: (value: number) => string): string[] {
  const { dopplerHz, alpha, density, pTx } = knowledge.assume ?? {};
  const named = Object.entries({ α: alpha, density, p: pTx }).flatMap(([name, value]) =>
    value === undefined ? [] : `${name} ${format(value)}`,
  );
  if (dopplerHz !== undefined) named.push(`${format(dopplerHz)} Hz`);
  return named.length === 0 ? [] : [`nodes assume ${named.join(' and ')}`];
}

/** The age-aware agents take an old gain to fade back to the path loss. Under shadowing it does not. */
export function shadowingWarnings({ channel, knowledge }: Scenario, agents: readonly string[]): string[] {
  const hasAgeAware = agents.some((agent) => AGE_AWARE_AGENTS.includes(agent));
  if (!hasAgeAware || !channel.shadowing?.sigmaDb || knowledge.mode !== 'beacons') return [];
  return [
    "the age-aware agents assume that a link's mean is its path loss, so they forget its shadowing as a gain ages: nbo-learned learns it",
  ];
}
