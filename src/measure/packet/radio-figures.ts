/** From the nodes' counts to the result's figures of frames, airtime and energy. */

import { ratioOrNull } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import { wakeHzOf } from '../../radios/catalogue.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { LOSS_CAUSES, type LossCause } from '../../truth/broker/packet/frame.js';
import type { ByPowerState, FrameCounts, MacCounts, NodeResult, PacketResult } from './result.js';
import { NODE, type PacketCensus } from './tallies.js';

/** A row of NODE columns: one node's, or the sum of all. */
type Counts = Float64Array;

export function countsByNode(censuses: PacketCensus[], nodeCount: number): Counts[] {
  const cells = new Float64Array(nodeCount * NODE.width);
  for (const { nodes } of censuses) {
    const own = new Float64Array(new Uint8Array(nodes).buffer);
    for (let cell = 0; cell < cells.length; cell++) cells[cell] += own[cell];
  }
  return Array.from({ length: nodeCount }, (_, node) => cells.subarray(node * NODE.width, (node + 1) * NODE.width));
}

export function radioFiguresOf(
  plan: PacketPlan,
  byNode: Counts[],
  censuses: PacketCensus[],
  measured: { slots: number; deliveries: number },
): Pick<PacketResult, 'mac' | 'frames' | 'overhead' | 'channelUse' | 'energy'> {
  const total = new Float64Array(NODE.width).map((_, column) => sumOf(byNode, (counts) => counts[column]));
  const onAir = (key: 'unicastOnAir' | 'acksOnAir'): number => censuses[0][key];
  const unicast = framesOf(total, NODE.unicast, total[NODE.sent] - total[NODE.broadcastsSent]);
  // A train is under way between its copies too.
  const unsettled = unicast.sent - unicast.received - sumOf(LOSS_CAUSES, (cause) => unicast.lost[cause]);
  const millijoules = millijoulesOf(plan, total);
  const nodeSlots = byNode.length * measured.slots;
  const mostSendingSlots = byNode.reduce((most, counts) => Math.max(most, counts[NODE.sendingSlots]), 0);
  return {
    mac: macCountsOf(total),
    frames: {
      unicast: { ...unicast, onAir: wakeHzOf(plan.packet.radio) ? unsettled : onAir('unicastOnAir') },
      acks: { ...framesOf(total, NODE.ack, total[NODE.acksSent]), onAir: onAir('acksOnAir') },
      broadcast: framesOf(total, NODE.broadcast, total[NODE.broadcastsSent]),
    },
    overhead: {
      controlFrames: total[NODE.controlFrames],
      ...(total[NODE.stackAcksSent] > 0 && { stackAcks: total[NODE.stackAcksSent] }),
      controlBytes: total[NODE.controlBytes],
      controlShare: ratioOrNull(total[NODE.controlBytes], total[NODE.bytesSent]),
      framesPerDelivery: ratioOrNull(total[NODE.sent] - total[NODE.stackAcksSent], measured.deliveries),
      airtimePerDeliverySeconds: ratioOrNull(total[NODE.sendingSlots] * plan.scenario.slotSeconds, measured.deliveries),
    },
    channelUse: {
      load: ratioOrNull(total[NODE.sendingSlots], measured.slots),
      meanDutyCycle: ratioOrNull(total[NODE.sendingSlots], nodeSlots),
      maxDutyCycle: ratioOrNull(mostSendingSlots, measured.slots),
    },
    energy: {
      meanMilliwatts: ratioOrNull(overStates(millijoules), nodeSlots * plan.scenario.slotSeconds),
      millijoules,
      millijoulesPerDelivery: ratioOrNull(overStates(millijoules), measured.deliveries),
    },
  };
}

export function nodeFiguresOf(
  plan: PacketPlan,
  counts: Counts,
): MacCounts & Pick<NodeResult, 'controlFrames' | 'lost' | 'seconds' | 'millijoules' | 'meanMilliamps'> {
  const [seconds, millijoules] = [secondsOf(plan, counts), overStates(millijoulesOf(plan, counts))];
  return {
    ...macCountsOf(counts),
    controlFrames: counts[NODE.controlFrames],
    lost: lossesOf(counts, NODE.unicast, NODE.broadcast),
    seconds,
    millijoules,
    meanMilliamps: ratioOrNull(millijoules, plan.packet.radio.supplyVolts * overStates(seconds)),
  };
}

function macCountsOf(counts: Counts): MacCounts {
  return {
    sent: counts[NODE.sent],
    succeeded: counts[NODE.succeeded],
    noAck: counts[NODE.noAck],
    channelBusy: counts[NODE.channelBusy],
    received: counts[NODE.unicast] + counts[NODE.broadcast],
    queueFull: counts[NODE.queueFull],
  };
}

function framesOf(counts: Counts, table: NODE, sent: number): FrameCounts {
  return { sent, received: counts[table], lost: lossesOf(counts, table) };
}

function lossesOf(counts: Counts, ...tables: NODE[]): Record<LossCause, number> {
  const lost = (index: number): number => tables.reduce<number>((sum, table) => sum + counts[table + 1 + index], 0);
  return Object.fromEntries(LOSS_CAUSES.map((cause, index) => [cause, lost(index)])) as Record<LossCause, number>;
}

function secondsOf({ scenario: { slotSeconds } }: PacketPlan, counts: Counts): NodeResult['seconds'] {
  return {
    sending: counts[NODE.sendingSlots] * slotSeconds,
    listening: counts[NODE.listeningSlots] * slotSeconds,
    asleep: counts[NODE.asleepSlots] * slotSeconds,
    off: counts[NODE.offSlots] * slotSeconds,
  };
}

/** Time × current × voltage. */
function millijoulesOf(plan: PacketPlan, counts: Counts): ByPowerState {
  const { supplyVolts, sendingMilliamps, listeningMilliamps, asleepMilliamps } = plan.packet.radio;
  const seconds = secondsOf(plan, counts);
  return {
    sending: counts[NODE.sendingCurrentSlots] * plan.scenario.slotSeconds * sendingMilliamps * supplyVolts,
    listening: seconds.listening * listeningMilliamps * supplyVolts,
    asleep: seconds.asleep * asleepMilliamps * supplyVolts,
  };
}

function overStates({ sending, listening, asleep }: ByPowerState): number {
  return sending + listening + asleep;
}
