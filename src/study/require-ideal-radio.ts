import { isPacketRadio } from '../radios/catalogue.js';
import { originOf } from '../scenario/parse-scenario.js';
import type { Scenario } from '../scenario/schema.js';

/** For the studies that rest on Shannon's rates and slotted ALOHA. `cause` says what does, and `cure` what to do instead. */
export function requireIdealRadio(scenario: Scenario, cause: string, cure: string): void {
  if (!isPacketRadio(scenario.radio)) return;
  const { place } = originOf(scenario);
  throw place.at('radio', 'model').error(`${cause} on the ideal radio, not on ${scenario.radio.model}. ${cure}`);
}
