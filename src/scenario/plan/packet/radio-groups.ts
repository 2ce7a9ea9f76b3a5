/** How each node's radio is set at power-on: the run's way, then the site list's, then each of `radio.groups` in turn. */

import { excerpt } from '../../../files/input/lines.js';
import type { Place } from '../../../files/input/place.js';
import { purposeKey, subkey } from '../../../math/random.js';
import type { PacketRadioSettings } from '../../../radios/catalogue.js';
import { retuned, whyNotTunable } from '../../../radios/choices.js';
import type { LinkBudget, PacketRadio } from '../../../radios/radio.js';
import type { Tuning } from '../../../radios/tuning.js';
import type { Site } from '../../../truth/world/site.js';
import type { Scenario } from '../../schema.js';
import { membersOf } from '../plan-agents.js';
import { radioOn } from './packet-radio.js';

/** Nodes that are set alike share one. */
export interface NodeRadio {
  tuning: Tuning;
  /** On top of the link budget, for sending and for receiving. */
  antennaGainDb: number;
  /** In spite of `radio.sleep`. */
  staysAwake?: boolean;
}

const TUNING_KEYS = ['channel', 'txPowerDbm', 'spreadingFactor'] as const;

/** By address. */
export function nodeRadiosOf(scenario: Scenario, site: Site, place: Place, warnings: string[] = []): NodeRadio[] {
  const settings = scenario.radio as PacketRadioSettings;
  const radio = radioOn(site, settings, scenario.channel.linkBudget as LinkBudget);
  const check = (key: keyof Tuning, value: number | undefined, at: Place): void => {
    const reason = value !== undefined && whyNotTunable(radio, key, value);
    if (reason) throw at.at(key).error(reason);
  };
  check('channel', settings.channel, place.at('radio'));
  // Only a warning: a link budget may count an amplifier or a cable in, and stored scenarios do.
  const oddPower = whyNotTunable(radio, 'txPowerDbm', radio.tuning.txPowerDbm);
  if (oddPower)
    warnings.push(
      place.at('channel', 'linkBudget', 'txPowerDbm').describe(`${oddPower}. The run uses yours all the same`),
    );
  const usual: NodeRadio = { tuning: radio.tuning, antennaGainDb: 0 };
  const radios = listedRadios(site, usual, radio, warnings);
  for (const [index, group] of (settings.groups ?? []).entries()) {
    const at = place.at('radio', 'groups', index);
    for (const key of TUNING_KEYS) check(key, group[key], at);
    const change = Object.fromEntries(TUNING_KEYS.map((key) => [key, group[key]]));
    const members = membersOf(group, subkey(purposeKey(scenario.seed, 'radio group'), index), site, at);
    if (members.length === 0) warnings.push(at.describe('this group holds no node'));
    const changed = new Map<NodeRadio, NodeRadio>();
    for (const before of new Set(members.map((node) => radios[node]))) {
      const { antennaGainDb = before.antennaGainDb } = group;
      changed.set(before, {
        ...before,
        tuning: retuned(radio, before.tuning, change),
        antennaGainDb,
        ...(group.sleep && { staysAwake: true }),
      });
    }
    for (const node of members) radios[node] = changed.get(radios[node]) as NodeRadio;
  }
  return radios;
}

function listedRadios({ ids, equipment }: Site, usual: NodeRadio, radio: PacketRadio, warnings: string[]): NodeRadio[] {
  if (!equipment) return ids.map(() => usual);
  const oddnessOf = (dbm?: number): string | undefined =>
    dbm === undefined ? dbm : whyNotTunable(radio, 'txPowerDbm', dbm);
  const odd = equipment.findIndex(({ txPowerDbm }) => oddnessOf(txPowerDbm));
  if (odd >= 0)
    warnings.push(
      `node ${excerpt(ids[odd])}: ${oddnessOf(equipment[odd].txPowerDbm)}. The run uses the site list's all the same`,
    );
  const kinds = new Map([[`${usual.tuning.txPowerDbm} 0`, usual]]);
  return equipment.map(({ txPowerDbm = usual.tuning.txPowerDbm, antennaGainDb = 0 }) => {
    const name = `${txPowerDbm} ${antennaGainDb}`;
    if (!kinds.has(name)) kinds.set(name, { ...usual, tuning: { ...usual.tuning, txPowerDbm }, antennaGainDb });
    return kinds.get(name) as NodeRadio;
  });
}
