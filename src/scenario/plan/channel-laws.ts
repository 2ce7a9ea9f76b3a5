/** From the keys of `channel.fading` and `channel.shadowing` to the laws that the world follows. */

import { directShareOf, type FadingLaw } from '../../math/fading-law.js';
import type { GainLaw } from '../../math/gain-law.js';
import { fromDecibels } from '../../math/radio.js';
import { isPacketRadio, radioModelOf } from '../../radios/catalogue.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario, Scenario } from '../schema.js';
import type { TimeScale } from '../sections/channel.js';
import { typicalSpeedOf } from './typical-speed.js';

const USUAL_DOPPLER_HZ = 8;
export const LIGHT_METRES_PER_SECOND = 299_792_458;

export function defaultDopplerHzOf({ radio }: Pick<Scenario, 'radio'>): number {
  return (isPacketRadio(radio) && radioModelOf(radio).defaultDopplerHz) || USUAL_DOPPLER_HZ;
}

/** f_D = v·f/c, or null unless all links share one Doppler frequency. */
export function dopplerHzOf({ radio, channel: { fading } }: Scenario): number | null {
  if (fading.model !== 'jakes') return null;
  const { dopplerHz = defaultDopplerHzOf({ radio }), carrierHz, speed } = fading;
  if (carrierHz === undefined) return dopplerHz;
  return speed === undefined ? null : (speed * carrierHz) / LIGHT_METRES_PER_SECOND;
}

export function fadingLawOf(scenario: FilledScenario, site: Site): FadingLaw {
  const {
    channel: { fading },
    slotSeconds,
    mobility,
  } = scenario;
  if (fading.model === 'none') return fading;
  const rician = ricianOf(fading);
  if (fading.model === 'iid') return { model: 'iid', ...rician };
  if (fading.model === 'gauss-markov') {
    const perSlot = ({ correlation, coherenceSeconds = 0 }: TimeScale): number =>
      correlation ?? Math.exp(-slotSeconds / coherenceSeconds);
    const slow = fading.slow && { slow: { share: fading.slow.share, correlation: perSlot(fading.slow) } };
    return { model: 'gauss-markov', correlation: perSlot(fading), ...slow, ...rician };
  }
  const cyclesPerSlot = (dopplerHzOf(scenario) ?? fading.dopplerHz ?? 0) * slotSeconds;
  if (fading.carrierHz === undefined || fading.speed !== undefined) return { model: 'jakes', cyclesPerSlot, ...rician };
  return {
    model: 'motion',
    wavelength: LIGHT_METRES_PER_SECOND / fading.carrierHz,
    cyclesPerSlot,
    stepPerSlot: typicalSpeedOf(scenario, site) * slotSeconds,
    homeVariance: mobility.model === 'home' ? mobility.variance : 0,
    ...rician,
  };
}

/** At one instant it does not matter how the fading ages. */
export function gainLawOf({ channel: { fading, shadowing } }: Scenario): GainLaw {
  const directShare = directShareOf(fading.model === 'none' ? fading : { model: 'iid', ...ricianOf(fading) });
  return { directShare, sigmaDb: shadowing?.sigmaDb ?? 0 };
}

function ricianOf({ ricianKDb }: { ricianKDb?: number }): { ricianK?: number } {
  return ricianKDb === undefined ? {} : { ricianK: fromDecibels(ricianKDb) };
}

/** The channel in a few words for each of its parts, with numbers as `shown` writes them. */
export function describeChannel(scenario: Scenario, shown: (value: number) => string): string[] {
  const { fading, shadowing, links } = scenario.channel;
  const ricianKDb = fading.model === 'none' ? undefined : fading.ricianKDb;
  return [
    ...(links ? [`measured links${links.channel === undefined ? '' : ` on channel ${links.channel}`}`] : []),
    describeFading(scenario, shown),
    ...(ricianKDb === undefined ? [] : [`Rician K ${shown(ricianKDb)} dB`]),
    ...(shadowing?.sigmaDb ? [`shadowing ${shown(shadowing.sigmaDb)} dB`] : []),
  ];
}

function describeFading(scenario: Scenario, shown: (value: number) => string): string {
  const { fading } = scenario.channel;
  if (fading.model !== 'jakes') return fading.model === 'none' ? 'no fading' : `${fading.model} fading`;
  const dopplerHz = dopplerHzOf(scenario);
  if (dopplerHz !== null) return `Jakes fading at ${shown(dopplerHz)} Hz`;
  const surroundings = fading.dopplerHz ? ` and ${shown(fading.dopplerHz)} Hz` : '';
  return `fading by motion at ${shown((fading.carrierHz ?? 0) / 1e9)} GHz${surroundings}`;
}
