import { EVERYONE, FLASH_BYTES } from 'wanet/agent';
import { LineBuffer } from '#src/hosts/code/line-buffer.js';

export const AIRTIME_US = 1000;

/** Every frame lasts 1 ms, and arrives from 0 dB on. */
export const BENCH_RADIO = {
  model: 'bench',
  maxPayloadBytes: 100,
  hasAcks: true,
  leastSnrDb: -5,
  dutyCycle: 1,
  airtimeUs: () => AIRTIME_US,
  arrivalChance: (snrDb) => (snrDb >= 0 ? 1 : 0),
};

/** Bytes from [value, size] pairs, low byte first, and plain bytes. */
export const bytesOf = (...parts) =>
  Uint8Array.from(
    parts.flatMap((part) =>
      Array.isArray(part) ? Array.from({ length: part[1] }, (_, at) => Math.floor(part[0] / 256 ** at) % 256) : part,
    ),
  );

/**
 * One node's stack with no network: the test plays its neighbours. A send ends an airtime after the one before it,
 * and fails if its addressee is in `deaf`.
 */
export function onBench(stack, { radio = {}, ...given } = {}) {
  const timers = new Map();
  const bench = { nowUs: 0, sent: [], delivered: [], dropped: [], reported: {}, deaf: new Set(), isFull: false };
  const sending = [];
  const lines = new LineBuffer((line) => node.log(line));
  const node = {
    address: 1,
    options: {},
    sink: undefined,
    sinks: given.sink === undefined ? [] : [given.sink],
    relays: true,
    radio: { ...BENCH_RADIO, ...radio },
    flash: new Uint8Array(FLASH_BYTES),
    random: () => 0.5,
    log() {},
    writeSerial: (bytes) => lines.write(bytes),
    report: (name, value) => Object.assign(bench.reported, { [name]: value }),
    nowUs: () => bench.nowUs,
    setTimer(id, delayUs) {
      if (!(delayUs >= 0)) throw new Error(`timer ${id} has the delay ${delayUs}`);
      timers.set(id, bench.nowUs + Math.ceil(delayUs));
    },
    cancelTimer: (id) => timers.delete(id),
    send(to, bytes) {
      if (to === node.address || bytes.length > node.radio.maxPayloadBytes) throw new Error('a bad send');
      if (bench.isFull) return false;
      bench.sent.push({ atUs: bench.nowUs, to, bytes });
      sending.push({ endUs: (sending.at(-1)?.endUs ?? bench.nowUs) + AIRTIME_US, to, bytes });
      return true;
    },
    deliver: (bytes) => bench.delivered.push([...bytes]),
    drop: (_bytes, cause) => bench.dropped.push(cause),
    mark() {},
    messageAgeUs: () => undefined,
    isExpired: () => false,
    ...given,
  };
  const hooks = stack.create(node);
  hooks.onStart?.();

  function advance(durationUs) {
    const endUs = bench.nowUs + durationUs;
    for (;;) {
      const [id, dueUs] = [...timers].sort((a, b) => a[1] - b[1])[0] ?? [0, Infinity];
      bench.nowUs = Math.min(dueUs, sending[0]?.endUs ?? Infinity, endUs);
      if (sending[0]?.endUs === bench.nowUs) {
        const { to, bytes } = sending.shift();
        const outcome = bench.deaf.has(to) ? { status: 'noAck', attempts: 4 } : { status: 'succeeded', attempts: 1 };
        hooks.onSent?.({ to, bytes, ...outcome });
      } else if (dueUs === bench.nowUs) {
        timers.delete(id);
        hooks.onTimer(id);
      } else return;
    }
  }

  return Object.assign(bench, {
    node,
    advance,
    hear: (from, bytes, { to = EVERYONE, snrDb = 20 } = {}) =>
      hooks.onFrame({ from, to, bytes, snrDb, rssiDbm: snrDb - 100 }),
    receive: (from, bytes) => bench.hear(from, bytes, { to: node.address }),
    submit: (destination, ...bytes) => hooks.onMessage({ destination, bytes: Uint8Array.from(bytes) }),
    held: () => [...hooks.held()],
    /** What it has sent that begins with this byte. */
    sentOf: (kind) => bench.sent.filter(({ bytes }) => bytes[0] === kind),
  });
}
