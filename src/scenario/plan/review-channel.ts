/** Channel settings that do not fit the run or the way its nodes move. */

import { grouped } from '../../files/output/counts.js';
import type { FadingLaw } from '../../math/fading-law.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario, Scenario } from '../schema.js';
import { defaultDopplerHzOf, fadingLawOf, LIGHT_METRES_PER_SECOND } from './channel-laws.js';
import { typicalSpeedOf } from './typical-speed.js';

/** The usual Doppler frequency of 8 Hz is that of 1 m/s on this carrier. */
const USUAL_CARRIER_HZ = 2.4e9;
const MOST_DOPPLER_RATIO = 2;

export function standsStill(law: FadingLaw): boolean {
  return law.model === 'motion' && law.cyclesPerSlot + law.stepPerSlot + law.homeVariance === 0;
}

/** `given` is the scenario before its defaults were filled in: a Doppler frequency that is stated is meant. */
export function channelWarnings(given: Scenario, scenario: FilledScenario, site: Site): string[] {
  const { fading, shadowing } = given.channel;
  const warnings: string[] = [];
  if (standsStill(fadingLawOf(scenario, site))) {
    warnings.push(
      "the fading follows the nodes' motion, but they stand still, so it never changes: set channel.fading.dopplerHz for the surroundings",
    );
  }
  const speed = typicalSpeedOf(scenario, site);
  const dopplerHz = (speed * USUAL_CARRIER_HZ) / LIGHT_METRES_PER_SECOND;
  const hasDefaultDoppler = fading.model === 'jakes' && (fading.dopplerHz ?? fading.carrierHz) === undefined;
  if (hasDefaultDoppler && dopplerHz > MOST_DOPPLER_RATIO * defaultDopplerHzOf(scenario)) {
    warnings.push(
      `the nodes move at ${Number(speed.toPrecision(3))} m/s, a Doppler frequency of ${grouped(dopplerHz)} Hz at 2.4 GHz, but the fading keeps its default of ${defaultDopplerHzOf(scenario)} Hz, which flatters agents that trust old gains: set channel.fading.carrierHz for fading that follows the motion, or state channel.fading.dopplerHz`,
    );
  }
  if (speed > 0 && shadowing?.sigmaDb && shadowing.decorrelationDistance === undefined) {
    warnings.push(
      'the nodes move, but each link keeps its shadowing wherever they go: set channel.shadowing.decorrelationDistance',
    );
  }
  return warnings;
}
