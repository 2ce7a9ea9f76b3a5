import type { PacketRadioSettings } from '../../../radios/catalogue.js';
import type { LinkBudget } from '../../../radios/radio.js';
import type { Scenario } from '../../schema.js';
import { factsOf } from './packet-radio.js';

/** An agent is told the chance of a frame that holds one message and this much of a stack's header. */
const HEADER_BYTES = 20;

/** An agent's `arrivalChance`, for a scenario that has its radio's defaults. */
export function arrivalCurveOf({ radio, channel, traffic }: Scenario): (snrDb: number) => number {
  const facts = factsOf(radio as PacketRadioSettings, channel.linkBudget as LinkBudget);
  const payloadBytes = (traffic.model !== 'none' && traffic.payloadBytes) || 0;
  const bytes = Math.min(payloadBytes + HEADER_BYTES, facts.maxPayloadBytes);
  return (snrDb) => facts.arrivalChance(snrDb, bytes);
}
