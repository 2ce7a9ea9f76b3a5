import { basename } from 'node:path';
import { isPacketRadio } from '../../radios/catalogue.js';
import { describeAssumptions } from '../../scenario/plan/assumptions.js';
import { describeChannel } from '../../scenario/plan/channel-laws.js';
import { snrDbOf } from '../../scenario/plan/physics.js';
import type { Scenario } from '../../scenario/schema.js';
import type { FaultSpec } from '../../truth/faults/catalogue.js';
import { shortened, significant } from '../format.js';

export function agentName(reference: string): string {
  return shortened(reference.includes(' ') ? reference : basename(reference), 60);
}

/** The settings that say most about a scenario, a few words each. */
export function factsOf(scenario: Scenario): string[] {
  const { channel, mac, knowledge, mobility, traffic, topology, radio, seed } = scenario;
  const snrDb = snrDbOf(scenario);
  return [
    ...(topology.file ? [basename(topology.file)] : []),
    ...(topology.poisson ? [topology.poisson.wrap ? 'Poisson on a torus' : 'Poisson on a square'] : []),
    ...(channel.links ? [] : [`α = ${channel.alpha}`]),
    isPacketRadio(radio) ? radio.model : `p = ${mac.pTx}`,
    ...describeChannel(scenario, significant),
    ...(isPacketRadio(radio)
      ? [`${significant(channel.linkBudget?.txPowerDbm)} dBm`, `carrier sense: ${radio.cca}`]
      : [snrDb === null ? 'no noise' : `SNR ${significant(snrDb)} dB at 1 m`, `knowledge: ${knowledge.mode}`]),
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
