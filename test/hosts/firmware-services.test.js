/** Each function of wanet_stack.h by itself, and the chip's use of its node's timers. */

import test from 'ava';
import { FIRMWARE_SERVICES } from '#src/hosts/stack/firmware-services.js';
import { Microcontroller } from '#src/hosts/stack/microcontroller.js';
import { PAUSED } from '#src/hosts/stack/processor.js';

function call(chip, name, ...values) {
  const next = () => values.shift();
  const args = { int: next, time: next, double: next, text: next, bytes: next, output: next };
  return FIRMWARE_SERVICES[`wanet_${name}`].call(chip, args);
}

function written(chip, name, Type) {
  const values = [];
  call(chip, name, (bytes) => values.push(...new Type(bytes.buffer)));
  return values;
}

/** A node that notes each call of these functions. */
function nodeNoting(...names) {
  const calls = [];
  const note = (name) => [name, (...values) => calls.push([name, ...values])];
  return { calls, node: Object.fromEntries(names.map(note)) };
}

test('each bit of the radio mode is one switch, and a sixth is refused', (t) => {
  const chip = nodeNoting('setRadio');
  for (const mode of [0, 1, 2, 4, 8, 16]) call(chip, 'set_radio', mode);
  t.deepEqual(
    chip.calls.map(([, mode]) => Object.keys(mode).filter((key) => mode[key])),
    [[], ['isOn'], ['overhears'], ['isRaw'], ['readsHeaders'], ['acknowledges']],
  );
  t.throws(() => call(chip, 'set_radio', 32), { message: /no mode 32$/ });
});

test("a timer's id is unsigned, so firmware cannot reach the chip's own", (t) => {
  const chip = nodeNoting('setTimer', 'cancelTimer');
  call(chip, 'set_timer', -1, 30);
  call(chip, 'cancel_timer', -2);
  t.deepEqual(chip.calls, [
    ['setTimer', 0xffff_ffff, 30],
    ['cancelTimer', 0xffff_fffe],
  ]);
});

test('the radio is described in thousandths, and positions in doubles', (t) => {
  const levels = { txPowerDbm: 3, noiseFloorDbm: -99.5, leastSnrDb: 0.25 };
  const radio = { maxPayloadBytes: 116, maxRawBytes: 125, hasAcks: true, ...levels };
  const chip = { node: { radio, position: () => ({ x: 1.5, y: -2 }) }, message: { x: 7, y: 0.1 } };
  t.deepEqual(written(chip, 'describe_radio', Int32Array), [116, 125, 1, 3000, -99_500, 250]);
  t.deepEqual(written(chip, 'position', Float64Array), [1.5, -2]);
  t.deepEqual(written(chip, 'destination_position', Float64Array), [7, 0.1]);
  t.throws(() => written({}, 'destination_position', Float64Array), { message: /is for wanet_stack_message/ });
});

test('flash ends at byte 4096, and a negative offset or length is far beyond it', (t) => {
  const chip = { node: { flash: new Uint8Array(4096) } };
  const read = (offset, length) => () => call(chip, 'flash_read', offset, () => {}, length);
  t.notThrows(read(4095, 1));
  t.throws(read(4095, 2), { message: /from 4095 up to 4097,/ });
  t.throws(read(-1, 0), { message: /from 4294967295 up to 4294967295,/ });
  t.throws(read(0, -1), { message: /from 0 up to 4294967295,/ });
});

test('a drop has a cause from 0 to 6, and only the listing of what is held may hold', (t) => {
  const [chip, bytes] = [nodeNoting('drop'), Uint8Array.of(1)];
  for (const code of [0, 6]) call(chip, 'drop', bytes, code);
  t.deepEqual(chip.calls, [
    ['drop', bytes, 'noRoute'],
    ['drop', bytes, 'agent'],
  ]);
  t.throws(() => call(chip, 'drop', bytes, 7), { message: /no cause 7/ });
  t.throws(() => call(chip, 'hold', bytes), { message: /is for wanet_stack_held/ });
  t.throws(() => call({ held: [] }, 'random'), { message: /must change nothing/ });
});

test('only a send that is taken ends a spin', (t) => {
  let ends = 0;
  const chip = { node: { send: (to) => to === 2 }, endSpin: () => ends++ };
  t.deepEqual([call(chip, 'send', 1), ends, call(chip, 'send', 2), ends], [0, 0, 1, 1]);
});

/** `main` is called with the chip each time that it starts or goes on, and returns its status or PAUSED. */
function bootMain(main) {
  const { node, calls } = nodeNoting('setTimer', 'cancelTimer');
  const chip = new Microcontroller({ ...node, nowUs: () => 100 }, { spinStepUs: 1000 });
  const start = ({ entry }) => (entry === 'main' ? main(chip) : 0);
  const hooks = chip.runOn({ has: (entry) => ['main', 'timer'].includes(entry), start, resume: () => main(chip) });
  hooks.onStart();
  return { ...hooks, calls };
}

test('a hook that ends a wait early takes its timer away, and a wait for ever sets none', (t) => {
  const untilUs = [500, Number.MAX_SAFE_INTEGER];
  const { calls, onTimer } = bootMain((chip) => chip.waitUntil(untilUs.shift()) && PAUSED);
  const [, id, delayUs] = calls.at(-1);
  t.deepEqual([id < 0, delayUs], [true, 400]);
  calls.length = 0;
  onTimer(0);
  t.deepEqual(calls, [['cancelTimer', id]]);
});

test('a wait of one microsecond is a wait, and one of none is not', (t) => {
  const waits = [];
  bootMain((chip) => waits.push(chip.waitUntil(100), chip.waitUntil(101)) && PAUSED);
  t.deepEqual(waits, [false, true]);
});

test('main may return 0 and nothing else', (t) => {
  t.notThrows(() => bootMain(() => 0).onTimer(0));
  t.throws(() => bootMain(() => 1), { message: 'main returned 1' });
});

test('the count of reads starts anew after a wait, and goes on after computing', (t) => {
  const read = FIRMWARE_SERVICES.wanet_is_receiving;
  const readsUntilPauses = (computedUs) => {
    const [counts, timers] = [[], []];
    const node = { network: { slotSeconds: 1e-6 }, nowUs: () => 0, cancelTimer() {}, isReceiving: () => false };
    const chip = new Microcontroller({ ...node, setTimer: (id) => timers.push(id) }, { spinStepUs: 1000 });
    function run() {
      let count = 0;
      while (count < 1000 && chip.serve(read, {}) !== PAUSED) count++;
      counts.push(count);
      return PAUSED;
    }
    const takeComputedUs = () => computedUs.shift() ?? 0;
    const hooks = chip.runOn({ has: (entry) => entry === 'main', start: run, resume: run, takeComputedUs });
    hooks.onStart();
    hooks.onTimer(timers[0]);
    return counts;
  };
  // The read that has waited is answered first, and is not counted again.
  t.deepEqual(readsUntilPauses([]), [99, 100]);
  t.deepEqual(readsUntilPauses([0, 0, 0, 5]), [3, 96]);
});

test('firmware gets as many of the chip’s powers as it has room for, and the highest SNR', (t) => {
  const ask = (radio, most) => {
    const powers = [];
    const count = call(
      { node: { radio } },
      'powers_millidbm',
      (bytes) => powers.push(...new Int32Array(bytes.buffer)),
      most,
    );
    return [count, powers, call({ node: { radio } }, 'max_snr_millidb')];
  };
  const chip = { powersDbm: [-17, 0.7, 3], maxSnrDb: 10 };
  t.deepEqual(ask(chip, 8), [3, [-17_000, 700, 3000], 10_000]);
  t.deepEqual(ask(chip, 1), [3, [-17_000], 10_000]);
  t.deepEqual(ask({}, 8), [0, [], 2 ** 31 - 1]);
});
