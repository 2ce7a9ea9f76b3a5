import {
  checkRoom,
  EVERYONE,
  endsAt,
  frameFormat,
  numericOptions,
  RecentKeys,
  type Stack,
  type StackHooks,
  type StackNode,
} from 'wanet/agent';

const DATA = frameFormat(0x30, { hopsLeft: 1, source: 2, destination: 2, sequence: 2 });

const OPTIONS = numericOptions({
  hopLimit: { default: 32, min: 1, max: 255, isWhole: true },
  suppressAfter: { default: 3, min: 2, max: 255, isWhole: true },
  windowFrames: { default: 8, min: 1, max: 255, isWhole: true },
  retries: { default: 2, min: 0, max: 255, isWhole: true },
});

/** EVERYONE, as two bytes hold it. */
const ALL = EVERYONE & 0xffff;
const REMEMBERED_MESSAGES = 256;
const WAITING_FRAMES = 16;
/** From this margin above the least SNR on, a node waits longest. */
const FULL_MARGIN_DB = 20;

/** A frame that goes out when its timer fires, unless enough copies of it are heard first. */
interface Waiting {
  key: number;
  bytes: Uint8Array;
  sendsLeft: number;
  copiesLeft: number;
}

/**
 * Managed flooding, as in LoRa meshes. Each node repeats a new message once. The weaker it heard the message, the
 * sooner it does so, so far nodes go first and the near ones, having heard enough copies, keep quiet.
 * All arithmetic is in whole numbers, so that C can do the same.
 */
function create(node: StackNode): StackHooks {
  const { hopLimit, suppressAfter, windowFrames, retries } = OPTIONS.read(node);
  const seen = new RecentKeys(REMEMBERED_MESSAGES);
  /** By timer id. */
  const waiting = new Array<Waiting | undefined>(WAITING_FRAMES).fill(undefined);
  const randomWord = (): number => Math.floor(node.random() * 2 ** 32);
  const windowUs = (bytes: Uint8Array): number => windowFrames * node.radio.airtimeUs(bytes.length);
  /** Others still remember the numbers that this node used before a crash. */
  let sequence = randomWord() & 0xffff;

  /** Up to one window for the SNR, and up to one by chance. */
  function relayDelayUs(bytes: Uint8Array, snrDb: number): number {
    const marginDb = Math.min(Math.max(Math.round(snrDb) - Math.round(node.radio.leastSnrDb), 0), FULL_MARGIN_DB);
    return Math.floor((windowUs(bytes) * marginDb) / FULL_MARGIN_DB) + (randomWord() % windowUs(bytes));
  }

  /** Longer than any neighbour waits. */
  function retryDelayUs(bytes: Uint8Array): number {
    return 3 * windowUs(bytes) + (randomWord() % windowUs(bytes));
  }

  /** False if too many frames are waiting. */
  function wait(frame: Waiting, delayUs: number): boolean {
    const id = waiting.indexOf(undefined);
    if (id < 0) return false;
    waiting[id] = frame;
    node.setTimer(id, delayUs);
    return true;
  }

  function countCopy(key: number): void {
    const id = waiting.findIndex((frame) => frame?.key === key);
    if (id < 0 || --(waiting[id] as Waiting).copiesLeft > 0) return;
    waiting[id] = undefined;
    node.cancelTimer(id);
  }

  return {
    /** A neighbour's repeat is the only acknowledgement. Without one, the source tries again. */
    onMessage({ destination, bytes: payload }) {
      sequence = (sequence + 1) & 0xffff;
      const key = keyOf(node.address, sequence);
      const bytes = DATA.write({ hopsLeft: hopLimit - 1, source: node.address, destination, sequence }, payload);
      seen.add(key);
      node.send(EVERYONE, bytes);
      if (retries > 0 && hopLimit > 1) wait({ key, bytes, sendsLeft: retries, copiesLeft: 1 }, retryDelayUs(bytes));
    },

    onFrame({ bytes: heard, snrDb }) {
      const data = DATA.read(heard);
      if (!data) return;
      const key = keyOf(data.source, data.sequence);
      if (!seen.add(key)) return countCopy(key);
      if (endsAt(node, data.destination)) return node.deliver(data.payload);
      if (data.destination === ALL && data.source !== node.address) node.deliver(data.payload);
      if (!node.relays) return;
      if (data.hopsLeft === 0) return node.drop(heard, 'hopLimit');
      const bytes = DATA.write({ ...data, hopsLeft: data.hopsLeft - 1 }, data.payload);
      if (!wait({ key, bytes, sendsLeft: 1, copiesLeft: suppressAfter - 1 }, relayDelayUs(bytes, snrDb)))
        node.drop(bytes, 'bufferFull');
    },

    onTimer(id) {
      const frame = waiting[id] as Waiting;
      const isExpired = node.isExpired(frame.bytes);
      if (isExpired) node.drop(frame.bytes, 'expired');
      else node.send(EVERYONE, frame.bytes);
      if (!isExpired && --frame.sendsLeft > 0) node.setTimer(id, retryDelayUs(frame.bytes));
      else waiting[id] = undefined;
    },

    held: () => waiting.flatMap((frame) => (frame ? [frame.bytes] : [])),
  };
}

const keyOf = (source: number, sequence: number): number => source * 0x10000 + sequence;

export default {
  name: 'flood',
  check: (setting) => OPTIONS.check(setting) ?? checkRoom(DATA, setting),
  create,
} satisfies Stack;
