import type { RadioFacts } from '../../../contracts/stack/stack.js';
import type { Place } from '../../../files/input/place.js';
import { grouped } from '../../../files/output/counts.js';
import { MAX_SEQUENCE } from '../../../truth/traffic/message-bytes.js';
import type { Saturation } from '../../../truth/traffic/schedule.js';
import type { FilledScenario } from '../../schema.js';

const DEFAULT_BACKLOG = 8;

/** Messages fall due once in the airtime of one, at the radio's fastest rate. */
export function saturationOf(scenario: FilledScenario, radio: RadioFacts, place: Place): Saturation | undefined {
  const { traffic, slots, slotSeconds } = scenario;
  if (traffic.model !== 'saturated') return undefined;
  const { backlog = DEFAULT_BACKLOG, payloadBytes = 0 } = traffic;
  const airtimeUs = (radio.rates?.at(-1) ?? radio).airtimeUs(Math.min(payloadBytes, radio.maxPayloadBytes));
  const everySlots = Math.round(airtimeUs / (1e6 * slotSeconds));
  const mostSlots = everySlots * MAX_SEQUENCE;
  if (slots > mostSlots)
    throw place.at('seconds').error(`must be at most ${grouped(Math.floor(mostSlots * slotSeconds))} when saturated`);
  return { everySlots, backlog };
}
