import { InputError } from '../../../errors.js';
import { MAX_SLOTS } from '../../../files/input/values.js';
import { NEEDS_PACKET_RADIO } from '../../radio-keys.js';
import type { SharedPlan, Side } from '../side.js';
import { idealReach, reviewIdeal } from './review-ideal.js';

/** At p = 0.15 a neighbour at the zone's edge is heard about one time in ten, so it seldom expires by chance. */
const EXPIRY_BEACONS = 75;
/** Auditing a decision costs more than making it; this many give coverage to about 0.1%. */
const AUDITED_DECISIONS = 10_000;
const LEAST_AUDIT_SHARE = 1 / 64;
const EXACT_UP_TO_TRANSMITTERS = 100;
/** Where idle nodes never transmit, those with messages still do, and no metric works with p = 0. */
const SILENT_IDLE_SHARE = 0.001;

export interface IdealPlan extends SharedPlan {
  packet?: undefined;
  isForwardingGiven: boolean;
}

export const idealSide: Side<IdealPlan> = {
  takesPacketFaults: false,
  takesSeveralEnds: false,
  lastSlot: MAX_SLOTS,
  isInMetres: ({ format }) => format !== 'poisson' && format !== 'listed',
  defaultsOf: ({ mac, traffic, slots }, { ids }) => ({
    expirySlots: Math.min(MAX_SLOTS, Math.round(EXPIRY_BEACONS / (mac.pTx * mac.idleShare))),
    forwarding: traffic.model === 'flows' || traffic.model === 'poisson' ? 'queue-aware' : 'opportunistic',
    auditShare: Math.min(1, Math.max(LEAST_AUDIT_SHARE, AUDITED_DECISIONS / (ids.length * slots * mac.pTx))),
  }),
  isSmall: ({ mac }, { ids }) => ids.length * mac.pTx <= EXACT_UP_TO_TRANSMITTERS,
  // A saturated node is never idle, and any other mostly is.
  airShareOf: ({ mac, traffic }) =>
    traffic.model === 'saturated' ? mac.pTx : mac.pTx * (mac.idleShare || SILENT_IDLE_SHARE),
  reachOf: ({ scenario, network }) => idealReach(scenario, network),
  review: reviewIdeal,
  whyInert: ({ type }, { scenario }) =>
    type === 'ack-loss' && scenario.traffic.model === 'none' ? 'without traffic nothing is acknowledged' : undefined,
  async complete(plan, _place, { debugNode }, { routing }) {
    if (debugNode !== undefined) throw new InputError(`a node to debug ${NEEDS_PACKET_RADIO}`);
    return { ...plan, isForwardingGiven: routing.forwarding !== undefined };
  },
};
