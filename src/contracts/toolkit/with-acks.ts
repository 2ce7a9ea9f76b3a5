import {
  EVERYONE,
  type Frame,
  type SendStatus,
  type Stack,
  type StackHooks,
  type StackNode,
  type TuningChange,
} from '../stack/stack.js';
import { frameFormat } from './frame-format.js';

const UNICAST = frameFormat(0x3e, { sequence: 1 });
const ACK = frameFormat(0x3f, { sequence: 1 });

const ACK_TIMER = -1;
const MAX_ATTEMPTS = 4;
const QUEUE_FRAMES = 16;
/** In airtimes of the frame: the addressee may have a frame of its own to send first. */
const ACK_WAIT_FRAMES = 3;
/** Under a duty cycle it may also have to rest, before that frame and after it. A repeat would only add to its queue. */
const ACK_WAIT_RESTS = 2;

interface Queued {
  to: number;
  bytes: Uint8Array;
  tuning: TuningChange | undefined;
  sequence: number;
  attempts: number;
  isWithMac: boolean;
  ack?: { ackRssiDbm: number; ackSnrDb: number };
}

/**
 * Gives a stack acknowledgements and retries on a radio that has none, so that `onSent` means the same on all radios.
 * There it takes two bytes of each unicast frame, the timer −1, and the frames that begin with 0x3e or 0x3f.
 */
export function withAcks(stack: Stack): Stack {
  return {
    name: stack.name,
    check: (setting) => stack.check?.({ ...setting, radio: acknowledged(setting.radio) }),
    create: (node) => (node.radio.hasAcks ? stack.create(node) : createAboveAcks(stack, node)),
  };
}

/** Whether the payload of a unicast is one of these acknowledgements. */
export function isStackAck(payload: Uint8Array): boolean {
  return ACK.read(payload)?.payload.length === 0;
}

function acknowledged(radio: StackNode['radio']): StackNode['radio'] {
  if (radio.hasAcks) return radio;
  return { ...radio, hasAcks: true, maxPayloadBytes: radio.maxPayloadBytes - UNICAST.headerBytes };
}

/** Stop and wait: only the first frame of the queue is under way. */
function createAboveAcks(stack: Stack, node: StackNode): StackHooks {
  const queue: Queued[] = [];
  const lastSequenceFrom = new Map<number, number>();
  const lastSequenceTo = new Map<number, number>();
  const above = stack.create(
    Object.create(node, { radio: { value: acknowledged(node.radio) }, send: { value: send } }),
  );

  function send(to: number, bytes: Uint8Array, tuning?: TuningChange): boolean {
    if (queue.length >= QUEUE_FRAMES) {
      node.drop(bytes, 'bufferFull');
      return false;
    }
    // A neighbour still remembers the number that this node used before a crash.
    const sequence = ((lastSequenceTo.get(to) ?? Math.floor(256 * node.random())) + 1) & 0xff;
    lastSequenceTo.set(to, sequence);
    queue.push({ to, bytes: bytes.slice(), tuning, sequence, attempts: 0, isWithMac: false });
    if (queue.length === 1) transmit(queue[0]);
    return true;
  }

  function transmit(frame: Queued): void {
    frame.isWithMac = node.send(
      frame.to,
      frame.to === EVERYONE ? frame.bytes : UNICAST.write(frame, frame.bytes),
      frame.tuning,
    );
    if (!frame.isWithMac) wait(frame);
  }

  /** The random part doubles with each attempt, to part two senders that cannot hear each other. */
  function wait({ bytes, attempts }: Queued): void {
    const { dutyCycle, dutyWindowSeconds } = node.radio;
    // With a window, a node rests only once it has spent it all, so the first silence is taken for a loss.
    const restFrames = dutyWindowSeconds && attempts === 1 ? 0 : ACK_WAIT_RESTS * (1 / dutyCycle - 1);
    const frames = ACK_WAIT_FRAMES + restFrames + node.random() * 2 ** (attempts + 1);
    node.setTimer(ACK_TIMER, frames * node.radio.airtimeUs(UNICAST.headerBytes + bytes.length));
  }

  function finish(status: SendStatus): void {
    const { to, bytes, attempts, ack } = queue.shift() as Queued;
    node.cancelTimer(ACK_TIMER);
    if (queue.length > 0) transmit(queue[0]);
    above.onSent?.({ to, status, attempts, bytes, ...ack });
  }

  function takeAck({ from, rssiDbm, snrDb }: Frame, sequence: number): void {
    const [frame] = queue;
    if (frame?.to !== from || frame.sequence !== sequence) return;
    frame.ack = { ackRssiDbm: rssiDbm, ackSnrDb: snrDb };
    if (!frame.isWithMac) finish('succeeded');
  }

  function takeUnicast(frame: Frame, sequence: number, payload: Uint8Array): void {
    node.send(frame.from, ACK.write({ sequence }));
    if (lastSequenceFrom.get(frame.from) === sequence) return;
    lastSequenceFrom.set(frame.from, sequence);
    above.onFrame?.({ ...frame, bytes: payload });
  }

  return {
    ...above,
    onFrame(frame) {
      if (frame.to === EVERYONE || frame.from === node.address) return above.onFrame?.(frame);
      const [ack, unicast] = [ACK.read(frame.bytes), UNICAST.read(frame.bytes)];
      if (ack) takeAck(frame, ack.sequence);
      else if (unicast) takeUnicast(frame, unicast.sequence, unicast.payload);
      else above.onFrame?.(frame);
    },
    onOverheard(frame) {
      if (!ACK.read(frame.bytes))
        above.onOverheard?.({ ...frame, bytes: UNICAST.read(frame.bytes)?.payload ?? frame.bytes });
    },
    onSent({ to, status, attempts, bytes }) {
      if (to !== EVERYONE && ACK.read(bytes)) return;
      const [frame] = queue;
      frame.isWithMac = false;
      frame.attempts += attempts;
      if (frame.ack) finish('succeeded');
      else if (to === EVERYONE || status !== 'succeeded') finish(status);
      else wait(frame);
    },
    onTimer(id) {
      if (id !== ACK_TIMER) above.onTimer?.(id);
      else if (queue[0].attempts < MAX_ATTEMPTS) transmit(queue[0]);
      else finish('noAck');
    },
    held: () => [...(above.held?.() ?? []), ...queue.map(({ bytes }) => bytes)],
  };
}
