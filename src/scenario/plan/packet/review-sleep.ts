/** What can be wrong with `radio.sleep`. */

import type { Place } from '../../../files/input/place.js';
import { createRadio, wakeHzOf } from '../../../radios/catalogue.js';
import { type FilledRadio, wakingDbmOf } from '../../../radios/defaults.js';
import type { LinkBudget } from '../../../radios/radio.js';
import type { NodeRadio } from './radio-groups.js';

/** Throws where low-power listening cannot work, and gives warnings where it does not act as may be thought. */
export function reviewSleep(settings: FilledRadio, budget: LinkBudget, radios: NodeRadio[], place: Place): string[] {
  const at = place.at('radio');
  const { phy, mac } = createRadio(settings, budget);
  if (wakeHzOf(settings) === undefined) {
    const index = settings.groups?.findIndex(({ sleep }) => sleep !== undefined) ?? -1;
    if (index < 0 || settings.sleep) return [];
    return [at.at('groups', index, 'sleep').describe('has no effect: without radio.sleep no radio sleeps')];
  }
  if (mac.kind !== 'lowPower')
    throw at
      .at('sleep')
      .error(`the ${settings.model} radio has no low-power listening: leave it out, or set it to off`);
  const senseSlots = radios.reduce((most, { tuning }) => Math.max(most, phy.senseSlots(tuning)), 0);
  const checkSeconds =
    (senseSlots + (mac.train?.senseSpacingSlots ?? 0)) * phy.slotSeconds + (settings.wakeSeconds ?? 0);
  if (checkSeconds >= (mac.intervalSlots - 1) * phy.slotSeconds)
    throw at
      .at('sleep', 'wakeHz')
      .error(
        `leaves no time to sleep, as one check of the channel takes ${(1000 * checkSeconds).toPrecision(3)} ms: lower it`,
      );
  const warnings: string[] = [];
  if (radios.every(({ staysAwake }) => staysAwake))
    warnings.push('radio.groups keeps every node awake, so radio.sleep only makes frames longer');
  const wakingDbm = wakingDbmOf(settings, budget);
  if (settings.ccaDbm > wakingDbm)
    warnings.push(
      `a sleeping radio wakes only for frames above radio.ccaDbm, which is ${Number((settings.ccaDbm - wakingDbm).toFixed(2))} dB above the weakest that it can receive. Ranges and route stretch do not allow for that`,
    );
  return warnings;
}
