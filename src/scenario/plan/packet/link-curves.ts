import type { LinkCurves } from '../../../contracts/agent/agent.js';
import { goodputTable } from '../../../contracts/toolkit/goodput.js';
import type { PacketRadioSettings } from '../../../radios/catalogue.js';
import type { LinkBudget } from '../../../radios/radio.js';
import type { Scenario } from '../../schema.js';
import { factsOf } from './packet-radio.js';

/** An agent is told of a frame that holds one message and this much of a stack's header. */
const HEADER_BYTES = 20;

/** For a scenario that has its radio's defaults. */
export function linkCurvesOf({ radio, channel, traffic }: Scenario): LinkCurves {
  const settings = radio as PacketRadioSettings;
  const facts = factsOf(settings, channel.linkBudget as LinkBudget);
  const payloadBytes = (traffic.model !== 'none' && traffic.payloadBytes) || 0;
  const bytes = Math.min(payloadBytes + HEADER_BYTES, facts.maxPayloadBytes);
  const fixedMbps = 'rateControl' in settings && settings.rateControl === 'fixed' && settings.rateMbps;
  const rates = facts.rates?.filter(({ mbps }) => !fixedMbps || mbps === fixedMbps);
  return {
    arrivalChance: (snrDb) => facts.arrivalChance(snrDb, bytes),
    ...(rates && { goodputMbps: goodputTable(rates, bytes) }),
  };
}
