import { MAX_PACKET_SLOTS } from '../../../files/input/values.js';
import { createRadio, type PacketRadioSettings } from '../../../radios/catalogue.js';
import { isSameBand } from '../../../radios/tuning.js';
import { channelWarnings } from '../review-channel.js';
import { densityWarning, roamingWarning, sliverWarning } from '../review-layout.js';
import type { Side } from '../side.js';
import { splitWarning } from '../split-network.js';
import { withRadioDefaults } from './packet-radio.js';
import { packetReach } from './packet-reach.js';
import { type PacketPlan, planPacketRadio } from './plan-packet.js';
import { nodeRadiosOf } from './radio-groups.js';
import { relaysOf, relayWarning } from './relays.js';
import { linkWarnings } from './review-links.js';
import { reviewSerial } from './review-serial.js';
import { idleKeyWarnings, powerControlWarnings, whyInertOnStacks } from './review-stacks.js';
import { terrainWarning } from './review-terrain.js';
import { bandWarning } from './review-tunings.js';

/** The size at which the ideal radio, at its default p, starts to group far transmitters. */
const EXACT_UP_TO_NODES = 666;
/** Under CSMA no p is set. This is the share of the time that a node of `geographic` spends on beacons. */
const AIR_SHARE = 0.001;

export const packetSide: Side<PacketPlan> = {
  takesPacketFaults: true,
  takesSeveralEnds: true,
  lastSlot: MAX_PACKET_SLOTS,
  isInMetres: () => true,
  withRadioDefaults,
  defaultsOf: () => ({ expirySlots: 'never', forwarding: 'agent', auditShare: 0 }),
  isSmall: (_, { ids }) => ids.length <= EXACT_UP_TO_NODES,
  airShareOf: () => AIR_SHARE,
  reachOf: ({ scenario, network, site, place }) =>
    packetReach(scenario, network, nodeRadiosOf(scenario, site, place), site.equipment),
  review({ stated, scenario, site, network, place }, flows) {
    const radios = nodeRadiosOf(scenario, site, place);
    const apart = bandWarning(site, radios, flows);
    const isRelay = relaysOf(scenario, site, place);
    const general = [...(site.equipmentWarnings ?? []), ...channelWarnings(stated, scenario, site)];
    if (site.links)
      return [...general, apart, ...linkWarnings(stated, site, flows), relayWarning(site, isRelay, flows)];
    const reach = packetReach(scenario, network, radios, site.equipment);
    const isOneBand = radios.every(({ tuning }) => isSameBand(tuning, radios[0].tuning));
    return [
      ...general,
      apart ?? splitWarning(scenario, site, flows, reach, !isOneBand),
      scenario.mobility.model === 'static' ? relayWarning(site, isRelay, flows, reach) : undefined,
      terrainWarning(scenario, site, reach.range),
      densityWarning(scenario, reach),
      sliverWarning(scenario, site),
      roamingWarning(scenario, site),
    ];
  },
  whyInert: whyInertOnStacks,
  longestFrameSlots({ radio }) {
    const { phy, tuning } = createRadio(radio as PacketRadioSettings);
    return phy.airtimeSlots(tuning, phy.maxFrameBytes);
  },
  async complete(shared, place, options, stated) {
    shared.warnings.push(...reviewSerial(shared, place));
    const plan = await planPacketRadio(shared, place, options);
    plan.warnings.push(...idleKeyWarnings(stated, plan), ...powerControlWarnings(plan));
    return plan;
  },
};
