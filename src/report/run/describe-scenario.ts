import { basename } from 'node:path';
import { describeAssumptions } from '../../scenario/plan/assumptions.js';
import { describeChannel } from '../../scenario/plan/channel-laws.js';
import type { Scenario } from '../../scenario/schema.js';
import type { FaultSpec } from '../../truth/faults/catalogue.js';
import { plural, shortened, significant } from '../format.js';

export function agentName(reference: string): string {
  return shortened(reference.includes(' ') ? reference : basename(reference), 60);
}

/** What the nodes run, and how many they are. */
export function titleOf(names: string[], noun: string, nodes: number): string {
  return `${names.length > 3 ? plural(names.length, noun) : names.join(', ')} on ${plural(nodes, 'node')}`;
}

/** The settings that say most about a scenario, a few words each. Its kind of radio has facts on sending and receiving. */
export function factsOf(scenario: Scenario, sending: string[], receiving: string[]): string[] {
  const { channel, mobility, traffic, topology, seed } = scenario;
  return [
    ...(topology.file ? [basename(topology.file)] : []),
    ...(topology.poisson ? [topology.poisson.wrap ? 'Poisson on a torus' : 'Poisson on a square'] : []),
    ...(channel.links ? [] : [`α = ${channel.alpha}`]),
    ...sending,
    ...describeChannel(scenario, significant),
    ...receiving,
    ...describeAssumptions(scenario, significant),
    ...(mobility ? [`mobility: ${mobility.model}`] : []),
    `traffic: ${traffic.model}`,
    `seed ${seed}`,
  ];
}

/** A fault's parameters and scope, as its scenario gives them. */
export function settingsOf({ type: _type, from: _from, until: _until, ...settings }: FaultSpec): string {
  const pairs = Object.entries(settings)
    .filter(([key]) => !/^(from|until)Seconds$/.test(key))
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  return shortened(pairs.join(', '), 200);
}
