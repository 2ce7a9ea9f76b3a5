import { excerpt } from '../../files/input/lines.js';
import { createRadio, wakeHzOf } from '../../radios/catalogue.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { someOf } from '../../scenario/plan/split-network.js';
import type { Deliveries } from '../result.js';
import type { PacketCollector } from './collector.js';
import type { NodeResult, PacketResult } from './result.js';
import type { PacketCensus } from './tallies.js';

/** A node that uses this much of its duty cycle has a queue most of the time. */
const BUSY_SHARE = 0.8;
/** A node that uses this much lives on a window's airtime, and cannot go on so. */
const BURST_SHARE = 1.1;
/** A few frames in a short run are no load. */
const LEAST_BUSY_FRAMES = 10;

/** Warnings that only the finished run can give. */
export function packetDoubtsAbout(
  { site, scenario, packet }: PacketPlan,
  { tracker, deliveredUnseen, deliveredByLaterCopy }: PacketCollector,
  { drops }: Deliveries,
  censuses: PacketCensus[],
): string[] {
  const doubts: string[] = [];
  if (tracker.firstBadDelivery) {
    const { node, slot } = tracker.firstBadDelivery;
    const kinds = (['corrupt', 'forged', 'misplaced'] as const).filter((kind) => tracker.badDeliveries[kind] > 0);
    doubts.push(
      `the stack delivered ${kinds.join(' and ')} bytes, first on node ${site.ids[node]} at ${(slot * scenario.slotSeconds).toFixed(6)} s; they are not counted. Deliver a message's own bytes, whole, at its destination`,
    );
  }
  if (drops.unreported) {
    doubts.push(
      'some messages went into a stack, which said no more of them: they count as dropped (unreported), though it may still hold them. A stack can say which, with drop and held',
    );
  }
  if (deliveredUnseen > 0) {
    doubts.push(
      'some messages arrived that no frame was seen to carry, as when a stack encrypts or splits them: hops and routes leave them out, and their frames count as control overhead. Name the message in such bytes with node.mark or wanet_mark',
    );
  }
  if (deliveredByLaterCopy > 0) {
    doubts.push(
      'some messages were delivered only after their destination had heard them twice, as when a stack names the next hop in a header of its own. Hops, routes and last places go by the first copy that a node hears, so hops may be too few. Count them in the stack, or send to the next hop by its address',
    );
  }
  const [stray] = censuses.flatMap(({ strayAddresses }) => strayAddresses).sort(([a], [b]) => a - b);
  if (stray) {
    doubts.push(
      `node ${site.ids[stray[0]]} sent a raw frame to the address ${stray[1]}, and nodes are 0 to ${site.ids.length - 1}. A chip that filters takes the addresses from the radio's own header; for another header or other addresses, filter in the stack`,
    );
  }
  const missedTimes = censuses.reduce((sum, census) => sum + census.missedTimes, 0);
  if (missedTimes > 0) {
    doubts.push(
      `raw frames were not sent, ${missedTimes} in all, because their time had passed or was too near for the radio. The log gives each one's times`,
    );
  }
  const read = new Set(censuses.flatMap(({ readOptions }) => readOptions));
  // A built-in stack is often compared with one that does take the options.
  const ownStacks = packet.stacks.filter(({ code }) => code.kind !== 'built-in');
  for (const key of new Set(ownStacks.flatMap(({ options }) => Object.keys(options))))
    if (!read.has(key)) doubts.push(`no stack read the option ${key}: is it misspelt?`);
  return doubts;
}

/** A stack is told of these roles, and nothing makes it keep to them. */
export function roleDoubtsAbout({ packet }: PacketPlan, nodes: NodeResult[]): string[] {
  const relaying = nodes.filter(({ relayed }, node) => relayed > 0 && !packet.isRelay[node]);
  const isUnreached =
    nodes.some(({ broadcastShare }) => broadcastShare === 0) && nodes.every((node) => !node.broadcastShare);
  return [
    relaying.length > 0 &&
      `delivered messages passed through nodes that are not to relay: ${someOf(relaying.map(({ id }) => excerpt(id)))}. Their stack must heed node.relays, or wanet_relays()`,
    isUnreached &&
      packet.stacks.some(({ code }) => code.kind !== 'built-in') &&
      'no message for everyone reached anyone. Its destination is EVERYONE, which is -1, and each other node must deliver it',
  ].filter((doubt) => doubt !== false);
}

export function sleepDoubtsAbout({ packet }: PacketPlan, nodes: NodeResult[]): string[] {
  if (!wakeHzOf(packet.radio)) return [];
  const sleepless = nodes.filter(
    ({ seconds, succeeded, noAck }, node) =>
      !packet.nodeRadios[node].staysAwake && seconds.listening > 0 && seconds.asleep + succeeded + noAck === 0,
  );
  if (sleepless.length === 0) return [];
  return [
    `radio.sleep did not act on ${someOf(sleepless.map(({ id }) => excerpt(id)))}: a stack that takes the raw radio must put it to sleep itself`,
  ];
}

export function dutyCycleDoubtsAbout({ packet }: PacketPlan, nodes: NodeResult[]): string[] {
  const { mac } = createRadio(packet.radio);
  const windowSeconds = ('dutyWindowSeconds' in mac && mac.dutyWindowSeconds) || 0;
  if (mac.dutyCycle === 1)
    return windowSeconds > 0 ? ['radio.dutyWindowSeconds has no effect without a radio.dutyCycle below 1'] : [];
  /** Those that sent for this multiple of their share, of the time that they were on or of `leastSeconds`. */
  const using = (multiple: number, leastSeconds: number): string[] =>
    nodes
      .filter(({ sent, seconds: { sending, listening, asleep } }) => {
        const allowedSeconds = mac.dutyCycle * Math.max(sending + listening + asleep, leastSeconds);
        return sent >= LEAST_BUSY_FRAMES && sending >= multiple * allowedSeconds;
      })
      .sort((a, b) => b.seconds.sending - a.seconds.sending)
      .map(({ id }) => excerpt(id));
  const busy = using(BUSY_SHARE, windowSeconds);
  const bursting = windowSeconds > 0 ? using(BURST_SHARE, 0) : [];
  const remedy = wakeHzOf(packet.radio)
    ? 'raise radio.sleep.wakeHz, since each frame lasts at least the time between two checks'
    : 'use a lower radio.spreadingFactor';
  return [
    busy.length > 0 &&
      `the duty cycle is nearly used up at ${someOf(busy)}, so frames queue there: send less often, or ${remedy}`,
    bursting.length > 0 &&
      `${someOf(bursting)} sent more than radio.dutyCycle allows in the long run, on the airtime of a window that the run does not fill: measure for a multiple of radio.dutyWindowSeconds`,
  ].filter((doubt) => doubt !== false);
}

/** Whether a user's stack sends the frames that a fault loses shows only in the run. */
export function idleFaultDoubtsAbout(
  { faults, packet }: PacketPlan,
  { frames, overhead }: Pick<PacketResult, 'frames' | 'overhead'>,
): string[] {
  const has = (type: string): boolean => faults.some(({ spec }) => spec.type === type);
  return [
    has('ack-loss') &&
      !createRadio(packet.radio).mac.acks &&
      !overhead.stackAcks &&
      'the ack-loss fault lost nothing in the measured time: this radio acknowledges nothing, and no stack sent an acknowledgement of withAcks',
    has('beacon-loss') &&
      frames.broadcast.sent === 0 &&
      'the beacon-loss fault lost nothing in the measured time: it takes broadcasts, and no stack sent one',
  ].filter((doubt) => doubt !== false);
}
