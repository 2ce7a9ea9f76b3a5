/** What a node makes of a frame that the radio has received whole. */

import type { Measurement } from '../../../contracts/batches/primitives.js';
import type { RawFrame } from '../../../contracts/stack/stack.js';
import { EVERYONE, type Header } from '../../../radios/frames/framing.js';
import { isRenamed } from '../chip-addresses.js';
import type { Link } from '../link-table.js';
import type { FrameHeard, PacketNode, Wake } from '../state.js';
import { learn } from './learn.js';

/** All retries of a frame come well within this time. Its sequence number and checksum may come again later. */
const REPEAT_SECONDS = 1;
/** The same, with the long backoffs of low-power listening. */
const REPEAT_INTERVALS = 256;

/** wanet's own MAC keeps to the usual addresses. */
const USUAL_ADDRESSES = {};

export function isOurAck({ context: node, event }: Wake): boolean {
  const header = node.platform.settings.radio.framing.read((event as FrameHeard).bytes);
  return header?.isAck === true && header.sequence === node.queue[0].header.sequence;
}

/** An acknowledgement names no sender, so the node takes it for the addressee's. */
export function learnFromAck({ context: node, event }: Wake): void {
  const [frame] = node.queue;
  const { rssiDbm, snrDb } = learn(node, frame.header.to, (event as FrameHeard).measurement, true);
  frame.ack = { ackRssiDbm: rssiDbm, ackSnrDb: snrDb };
}

export function receive({ context: node, event }: Wake): void {
  const frame = event as FrameHeard;
  const { bytes, measurement } = frame;
  const { radio, nodeCount } = node.platform.settings;
  const { isRaw, readsHeaders } = node.mode;
  const header = !isRaw || readsHeaders ? radio.framing.read(bytes) : undefined;
  const addressee = header && radio.framing.filter?.(bytes, node.address, isRaw ? node.addresses : USUAL_ADDRESSES);
  if (addressee === 'other' && !node.mode.overhears) return;
  // Raw frames may bear any address.
  const namesSender =
    header && header.from !== EVERYONE && header.from < nodeCount && header.from !== node.address && !isRenamed(node);
  if (
    isRaw &&
    node.mode.acknowledges &&
    header?.wantsAck &&
    (addressee ? addressee === 'own' : header.to === node.address)
  )
    node.owedAck = header;
  const link = namesSender ? learn(node, header.from, measurement, false) : undefined;
  if (isRaw) receiveRaw(node, frame, link ?? measurement);
  else if (header && link) receiveData(node, frame, header, link);
}

function receiveData(node: PacketNode, frame: FrameHeard, header: Header, link: Link): void {
  const { bytes } = frame;
  const { headerBytes, checksumBytes } = node.platform.settings.radio.framing;
  const { from, to } = header;
  const isForUs = to === node.address || to === EVERYONE;
  if (bytes.length < headerBytes + checksumBytes || !(isForUs || node.mode.overhears)) return;
  if (isAcknowledged(node, header)) node.owedAck = header;
  if (mayComeAgain(node, header) && isRepeat(node, link, header, bytes)) return;
  const payload = new Uint8Array(bytes.subarray(headerBytes, bytes.length - checksumBytes));
  node.stack.call(isForUs ? 'onFrame' : 'onOverheard', {
    from,
    to,
    bytes: payload,
    rssiDbm: link.rssiDbm,
    snrDb: link.snrDb,
    startUs: startUsOf(node, frame),
    tuning: shownTuningOf(frame),
  });
}

function receiveRaw(node: PacketNode, frame: FrameHeard, { rssiDbm, snrDb }: Link | Measurement): void {
  const { bytes } = frame;
  const { checksumBytes } = node.platform.settings.radio.framing;
  node.stack.call('onRawFrame', {
    bytes: new Uint8Array(bytes.subarray(0, bytes.length - checksumBytes)),
    rssiDbm,
    snrDb,
    startUs: startUsOf(node, frame),
    tuning: shownTuningOf(frame),
  });
}

function startUsOf({ clock, slot, platform }: PacketNode, { bytes, tuning }: FrameHeard): number {
  return clock.nowUs(slot - platform.settings.radio.phy.airtimeSlots(tuning, bytes.length));
}

/** The sender's power is no part of what a receiver can measure. */
function shownTuningOf({ tuning: { channel, spreadingFactor, rateMbps } }: FrameHeard): RawFrame['tuning'] {
  if (spreadingFactor !== undefined) return { channel, spreadingFactor };
  return rateMbps === undefined ? { channel } : { channel, rateMbps };
}

function isAcknowledged(node: PacketNode, { to, wantsAck }: Header): boolean {
  return wantsAck && to === node.address;
}

function mayComeAgain(node: PacketNode, header: Header): boolean {
  const { mac } = node.platform.settings.radio;
  return isAcknowledged(node, header) || (header.to === EVERYONE && mac.kind === 'lowPower' && mac.train !== undefined);
}

/** Where the header marks a retry, that changes the checksum, and only a retry can be a repeat. */
function isRepeat(node: PacketNode, link: Link, { sequence, isRetry }: Header, bytes: Uint8Array): boolean {
  const checksum = isRetry === undefined ? (bytes[bytes.length - 2] << 8) | bytes[bytes.length - 1] : 0;
  const mark = (sequence << 16) | checksum;
  const { phy, mac } = node.platform.settings.radio;
  const ageSlots = node.slot - link.lastFrameSlot;
  const isRecent =
    ageSlots * phy.slotSeconds < REPEAT_SECONDS ||
    (mac.kind === 'lowPower' && ageSlots < REPEAT_INTERVALS * mac.intervalSlots);
  const isSame = mark === link.lastFrameMark;
  link.lastFrameMark = mark;
  link.lastFrameSlot = node.slot;
  return isSame && isRecent && isRetry !== false;
}
